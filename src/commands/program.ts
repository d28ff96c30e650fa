import { Command, CommanderError } from "commander";
import { readPackageFile } from "../package-files.ts";
import { addCommands, type Register } from "./index.ts";

const BAD_USAGE = 2;

/** Parses the command line, runs its command, and returns the exit status. */
export async function runProgram(args: string[]): Promise<number> {
  const json = args.includes("--json");
  let exitCode = 0;

  const program = new Command("pwa-scaffold")
    .description("Makes a server-rendered Node or Python app installable and able to work offline.")
    .version(JSON.parse(readPackageFile("../package.json")).version)
    .option("--cwd <dir>", "the project's folder (default: the working directory)")
    .option("--json", "print the result as one line of JSON, and ask nothing")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput(json ? { writeErr: () => {} } : {})
    .showHelpAfterError("Add --help to see the commands and flags.")
    .exitOverride();

  const register: Register = (parent, usage, load) => {
    const command = parent.command(usage);
    return command.action(async () => {
      const { runCommand } = await import("./run.ts");
      exitCode = await runCommand(command, load);
    });
  };
  addCommands(program, register);

  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return 0;
    if (json) (await import("./run.ts")).reportUsage(error);
    return BAD_USAGE;
  }
}
