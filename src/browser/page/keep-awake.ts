import { isFirefox } from "../shared/engine.ts";
import { SECOND } from "../shared/time.ts";
import { ask } from "./worker-link.ts";

const WAKE_EVERY = 10 * SECOND;

/**
 * Firefox stops a worker 30 to 60 seconds after its last event. That cuts off every answer still passing through it, and
 * sends a slow form a second time. A message counts as an event.
 */
export function keepWorkerAwake(): void {
  if (isFirefox) setInterval(() => ask("awake"), WAKE_EVERY);
}
