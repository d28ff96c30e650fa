/** What /pwa/health can report. These words are all that it tells; the details go to the log. */
export type Fault = "files" | "store" | "store-temporary" | "viewer" | "key" | "internal";

const warned = new Set<string>();
const faults = new Set<Fault>();

export function warnOnce(message: string): void {
  if (!warned.has(message)) console.warn(`pwa: ${message}`);
  warned.add(message);
}

/** Logs the first message of each fault, and again only after `clearFault`. */
export function reportFault(fault: Fault, message?: string): void {
  if (message && !faults.has(fault)) console.warn(`pwa: ${message}`);
  faults.add(fault);
}

export function clearFault(fault: Fault): void {
  faults.delete(fault);
}

export const currentFaults = (): Fault[] => Array.from(faults).sort();

export function reportInternal(error: unknown): void {
  const remedy = 'Run "pwa-scaffold generate" and deploy again';
  reportFault("internal", `one of our steps failed, so the request went on without it. ${remedy}: ${error}`);
}
