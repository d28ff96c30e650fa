import { posix } from "node:path";
import { resolvePython, resolveScript } from "../files/imports.ts";
import { asTable, asText, readJson } from "../files/node-package.ts";
import { isTest } from "../files/source-text.ts";
import type { FileIndex, FileReader } from "../files/types.ts";

const LAUNCH_FILE =
  /(^|\/)(Procfile[\w.]*|Dockerfile[\w.]*|(docker-)?compose[\w.]*\.ya?ml|(app|render)\.yaml|vercel\.json|fly\.toml|\.flaskenv|\.replit|nodemon\.json|ecosystem\.config\.c?js|u?wsgi\.ini|(start|run|boot|entrypoint|docker-entrypoint)\.sh)$/;
const LAUNCH_LINE =
  /\b(node(mon)?|tsx|ts-node|bun|pm2|fastify|python[\d.]*|flask|gunicorn|uvicorn|hypercorn|daphne|granian|fastapi|uwsgi|waitress-serve|FLASK_APP|module|wsgi-file|script|src)\b/;
const README_COMMAND =
  /\b(?:node(?:mon)?|python[\d.]*|gunicorn|uvicorn|fastapi (?:dev|run)|flask --app|FLASK_APP)[ =]+[\w./:-]+/g;
const RUN_SCRIPT = /^(start|dev|develop|serve|server|watch|prod|production|devstart)\b/i;

/** A command often names compiled output; its source is what we want. */
function scriptNamed(files: FileReader, folder: string, word: string): string | undefined {
  const inner = word.replace(/^(\.\/)?[^/]+\//, "");
  const sources = inner === word ? [] : [`src/${inner}`, inner, `server/${inner}`];
  const spellings = /^(\.\/)?(dist|build|out)\//.test(word) ? [...sources, word] : [word, ...sources];
  return spellings.map((path) => resolveScript(files, posix.join(folder, path))).find(Boolean);
}

function filesNamed(files: FileReader, from: string, command: string): string[] {
  const folder = posix.dirname(from);
  const words = command.replaceAll("\\", "/").split(/[\s"',=[\]&;]+/);
  const python = /python|flask|corn\b|daphne|granian|fastapi|wsgi|waitress|module/i.test(command);
  return words.flatMap((word) => {
    if (!/^[\p{L}\d_.][^*$]*$/u.test(word) || (word === "." && !/\bnode(mon)? \./.test(command))) return [];
    const target = word.replace(/:.*/, "");
    const module = target.replace(/^\.\/|\.py$/g, "").replaceAll("/", ".");
    const script = python && !target.endsWith("js") ? undefined : scriptNamed(files, folder, target);
    return script ?? (python && /^[^.]/.test(module) ? resolvePython(files, from, module) : undefined) ?? [];
  });
}

export interface Launch {
  /** Files named by a command that starts the app. */
  started: string[];
  /** Of those, the ones given to `fastify start`. */
  plugins: string[];
  /** Weaker evidence: "main", which is often left at a default, a README's commands and the usual launchers. */
  suggested: string[];
}

/** Reads how the project says that it is started. */
export function readLaunch(files: FileIndex): Launch {
  const launch: Launch = { started: [], plugins: [], suggested: [] };
  const add = (from: string, command: string): void => {
    launch.started.push(...filesNamed(files, from, command));
    const cli = /\bfastify(?:-cli)?(?:\/cli\.js)?["',\s]+start\b([^&;|]*)/.exec(command)?.[1];
    if (cli) launch.plugins.push(...filesNamed(files, from, cli));
  };
  for (const path of files.paths) {
    if (path.endsWith("package.json") && !isTest(path)) {
      const manifest = readJson(files, path);
      for (const [name, script] of Object.entries(asTable(manifest.scripts))) {
        const command = asText(script) ?? "";
        if (RUN_SCRIPT.test(name) || /\bfastify start\b/.test(command)) add(path, command);
      }
      launch.suggested.push(...filesNamed(files, path, asText(manifest.main) ?? ""));
    } else if (/(^|\/)\.?nest-cli\.json$/.test(path)) {
      const { sourceRoot, entryFile } = readJson(files, path);
      add(path, `${asText(sourceRoot) ?? "src"}/${asText(entryFile) ?? "main"}`);
    } else if (/^readme(\.\w+)?$/i.test(path)) {
      const commands = files.read(path)?.match(README_COMMAND) ?? [];
      launch.suggested.push(...commands.flatMap((command) => filesNamed(files, path, command)));
    } else if (/^(wsgi|passenger_wsgi|run|manage)\.py$/.test(path)) {
      launch.suggested.push(path);
    } else if (LAUNCH_FILE.test(path)) {
      const lines = (files.read(path) ?? "").split("\n");
      for (const line of lines) if (LAUNCH_LINE.test(line) && !/^\s*(#|COPY|ADD|RUN|FROM)/.test(line)) add(path, line);
    }
  }
  return launch;
}
