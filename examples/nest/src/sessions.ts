import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type SessionData, Store } from "express-session";

const fileOf = (id: string): string => `data/sessions/${id}.json`;
mkdirSync("data/sessions", { recursive: true });

/** Outlives a restart. It writes at once, since the browser follows a redirect without waiting for the store. */
export class SessionFiles extends Store {
  get(id: string, done: (error: null, session: SessionData | null) => void): void {
    done(null, existsSync(fileOf(id)) ? JSON.parse(readFileSync(fileOf(id), "utf8")) : null);
  }

  set(id: string, session: SessionData, done?: () => void): void {
    writeFileSync(fileOf(id), JSON.stringify(session));
    done?.();
  }

  destroy(id: string, done?: () => void): void {
    rmSync(fileOf(id), { force: true });
    done?.();
  }
}
