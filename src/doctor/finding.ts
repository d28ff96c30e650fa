export type Severity = "error" | "warning";

/** "blocks" is an error that also stops Chromium installing the app. The ids are public: add, never rename. */
export const FINDINGS = {
  "config.invalid": "error",
  "config.doubtful": "warning",
  "files.blocked": "error",
  "files.stale": "error",
  "files.edited": "error",
  "files.advice": "warning",
  "wiring.entry": "error",
  "wiring.tags": "error",
  "wiring.blocked": "error",
  "precache.budget": "warning",
  "origins.missing": "warning",
  "push.keys-missing": "error",
  "push.keys-invalid": "error",
  "push.key-committed": "error",
  "push.key-exposed": "error",
  "push.subject": "warning",
  "page.unreachable": "error",
  "origin.insecure": "blocks",
  "origin.certificate": "blocks",
  "manifest.unlinked": "blocks",
  "manifest.unreachable": "blocks",
  "manifest.invalid": "blocks",
  "manifest.comments": "error",
  "install.name": "blocks",
  "install.start-url": "blocks",
  "install.display": "blocks",
  "install.icon": "blocks",
  "install.related-app": "warning",
  "start-url.scope": "error",
  "start-url.unreachable": "error",
  "icon.unreachable": "error",
  "icon.unreadable": "error",
  "icon.size": "error",
  "icon.type": "error",
  "icon.transparent": "error",
  "icon.no-maskable": "warning",
  "icon.no-touch": "warning",
  "worker.missing": "error",
  "worker.unconfirmed": "warning",
  "worker.retired": "warning",
  "worker.unreachable": "error",
  "worker.type": "error",
  "worker.scope": "error",
  "worker.cached": "warning",
  "worker.cache-overridden": "error",
  "csp.manifest": "blocks",
  "csp.icon": "blocks",
  "csp.worker": "error",
  "csp.script": "error",
  "csp.connect": "error",
  "csp.trusted-types": "warning",
  "precache.failed": "error",
  "precache.changed": "error",
  "release.missing": "error",
  "release.headers": "error",
  "release.mismatch": "warning",
  "server.files": "error",
  "server.store": "error",
  "server.store-temporary": "warning",
  "server.viewer": "error",
  "server.key": "error",
  "server.internal": "error",
  "audit.incomplete": "warning",
  "browser.unavailable": "error",
  "browser.install": "blocks",
  "browser.worker": "error",
  "browser.offline": "error",
  "browser.unsaved": "warning",
  "browser.missing": "warning",
  "browser.sign-in": "warning",
} as const;

export type FindingId = keyof typeof FINDINGS;

export interface Finding {
  id: FindingId;
  severity: Severity;
  /** What was seen. */
  evidence: string;
  fix: string;
}

export const finding = (id: FindingId, evidence: string, fix: string): Finding => ({
  id,
  severity: FINDINGS[id] === "warning" ? "warning" : "error",
  evidence,
  fix,
});

export const blocksInstall = ({ id }: Finding): boolean => FINDINGS[id] === "blocks";

export interface Check<Subject> {
  name: string;
  /** Undefined if there is nothing to check, or an earlier fault leaves nothing to look at. */
  run(subject: Subject): Finding[] | undefined | Promise<Finding[] | undefined>;
}

export interface Outcome {
  name: string;
  status: Severity | "ok" | "skipped";
  /** For a page that was tried offline: what it does, in words that follow the name. */
  verdict?: string;
  findings: Finding[];
}

export function outcome(name: string, findings: Finding[] | undefined): Outcome {
  const worst = (["error", "warning"] as const).find((level) => findings?.some(({ severity }) => severity === level));
  return { name, status: worst ?? (findings ? "ok" : "skipped"), findings: findings ?? [] };
}

/** With no subject, every check is skipped. */
export const runChecks = <Subject>(checks: Check<Subject>[], subject: Subject | undefined): Promise<Outcome[]> =>
  Promise.all(checks.map(async ({ name, run }) => outcome(name, subject && (await run(subject)))));
