import { dirname, join, posix } from "node:path";
import { pwaDir } from "../config/paths.ts";
import { fileReader, foldersAbove, isFile } from "../files/reader.ts";
import { generatedFile, RESULT_MARK } from "./sending.ts";
import type { Command, Language, PackageManager, PushTools, Sender } from "./types.ts";

const LIBRARY = "pywebpush";
const PYTHON_IN_VENV = process.platform === "win32" ? "Scripts/python.exe" : "bin/python";

const PYTHON_SCRIPT = `
import importlib.util, json, os, sys
job = json.loads(os.environ["PWA_PUSH_JOB"])
sys.path.insert(0, job["path"])
try:
    standalone = job["module"].removesuffix("push") + "runtime.standalone"
    if importlib.util.find_spec(standalone):
        importlib.import_module(standalone).set_up()
    push = importlib.import_module(job["module"])
    if "viewer" in job:
        results = push.send_push(job["viewer"], **job["message"])
    else:
        results = push.send_push_to_all(**job["message"])
    report = {"results": [{k: v for k, v in r._asdict().items() if v} for r in results]}
except Exception as error:
    report = {"error": str(error) or repr(error)}
print("\\n${RESULT_MARK}" + json.dumps(report), flush=True)
os._exit(0)
`;

/** The app's own Python: the active environment's, one in the project, its package manager's, or the system's. */
function pythonFor(root: string, entry: string, manager: PackageManager): Command {
  if (process.env.VIRTUAL_ENV) return [join(process.env.VIRTUAL_ENV, PYTHON_IN_VENV)];
  const own = foldersAbove(entry)
    .flatMap((folder) => [".venv", "venv", "env"].map((name) => join(folder, name, PYTHON_IN_VENV)))
    .find((path) => isFile(root, path));
  if (own) return [join(root, own)];
  return manager === "pip" ? [process.platform === "win32" ? "python" : "python3"] : [manager, "run", "python"];
}

async function hasLibrary([program, ...rest]: Command): Promise<boolean> {
  // A package manager would make an environment just to answer.
  if (rest.length > 0) return false;
  const { execa } = await import("execa");
  const probe = `import importlib.util as u, sys; sys.exit(not u.find_spec('${LIBRARY}'))`;
  return !(await execa(program, ["-I", "-c", probe], { reject: false, stdio: "ignore" })).failed;
}

function sender(root: string, entry: string, interpreter: Command): Sender {
  let path = dirname(generatedFile(root, `${pwaDir({ entry })}/push.py`));
  const names = ["push"];
  for (let folder = pwaDir({ entry }); folder !== "." && isFile(root, `${folder}/__init__.py`); ) {
    names.unshift(posix.basename(folder));
    folder = posix.dirname(folder);
    path = dirname(path);
  }
  return { words: [...interpreter, "-B", "-c", PYTHON_SCRIPT], module: names.join("."), path };
}

export function pythonPush({ packageManager }: Language): PushTools {
  const interpreter = (root: string, entry: string): Command =>
    pythonFor(root, entry, packageManager(fileReader(root), entry));
  return {
    library: LIBRARY,
    hasLibrary: (root, entry) => hasLibrary(interpreter(root, entry)),
    installation(root, entry) {
      const manager = packageManager(fileReader(root), entry);
      if (manager === "pip") {
        const note = `Add ${LIBRARY} to the project's requirements.`;
        return { folder: ".", words: [...interpreter(root, entry), "-m", "pip", "install", LIBRARY], note };
      }
      const hasProjectFile = (folder: string): boolean =>
        ["pyproject.toml", "Pipfile"].some((name) => isFile(root, join(folder, name)));
      const folder = foldersAbove(entry).find(hasProjectFile) ?? ".";
      return { folder, words: [manager, manager === "pipenv" ? "install" : "add", LIBRARY] };
    },
    usage(root, entry) {
      const inPackage = isFile(root, posix.join(entry, "../__init__.py"));
      return [`from ${inPackage ? "." : ""}pwa.push import send_push`, 'send_push(user_id, title="Hello", url="/")'];
    },
    sender: (root, entry) => sender(root, entry, interpreter(root, entry)),
  };
}
