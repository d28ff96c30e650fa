import { type Command, Option } from "commander";
import { FRAMEWORK_NAMES } from "../config/names.ts";
import type { Context } from "./context.ts";

/** A command's work: flags and arguments in, exit status out. */
export type Handler = (context: Context, flags: never, ...args: string[]) => Promise<number>;

/** Adds a command with the flags that all have. Its code loads only when it runs, which keeps --help quick. */
export type Register = (parent: Command, usage: string, load: () => Promise<Handler>) => Command;

const writes = (command: Command): Command =>
  command
    .option("--dry-run", "show what would change, and write nothing")
    .option("-y, --yes", "ask nothing, and accept the defaults")
    .option("--force", "overwrite or delete files even if you have edited them");

export function addCommands(program: Command, register: Register): void {
  writes(register(program, "init", async () => (await import("./init.ts")).init))
    .description("inspect the app, write the config and files, and wire them in")
    .optionsGroup("How the app looks:")
    .option("--name <text>", "the app's name")
    .option("--short-name <text>", "the name under the icon")
    .option("--logo <file>", "the image to make icons from")
    .option("--theme-color <colour>", "the title bar's colour")
    .option("--background-color <colour>", "the colour behind the icon while the app starts")
    .optionsGroup("Where things are (found by itself if left out):")
    .addOption(new Option("--framework <name>", "the app's framework").choices(FRAMEWORK_NAMES))
    .option("--entry <file>", "the file that makes the app")
    .option("--layout <files...>", "the templates that own a <head>")
    .option("--base <path>", "the path the app is served under, if not /")
    .option("--no-wire", "edit none of your files; print the lines to add")
    .optionsGroup("Features:")
    .option("--cache-signed-in", "keep signed-in pages in any browser, not only once installed")
    .option("--no-cache-signed-in", "never keep them")
    .option("--outbox <patterns...>", "queue writes to these paths while offline")
    .option("--collection <urls...>", "JSON lists that can be edited offline")
    .option("--instant <patterns...>", "pages to fetch just before their link is clicked")
    .option("--push", "add push notifications");

  writes(register(program, "generate", async () => (await import("./generate.ts")).generate))
    .description("bring the generated files up to date with the config")
    .addOption(new Option("--check", "write nothing, and exit 1 if anything is stale").conflicts(["watch", "force"]))
    .addOption(new Option("--watch", "generate again whenever an input changes").conflicts("dryRun"));

  writes(register(program, "icons <logo>", async () => (await import("./icons.ts")).icons))
    .description("make the icons from a logo")
    .option("--out <dir>", "write only the icons, to this folder, and print their tags")
    .option("--url <path>", "where that folder is served, for the printed tags")
    .option("--maskable <file>", "full-bleed artwork for the maskable icons")
    .option("--background <colour>", "the colour behind the logo on opaque icons")
    .option("--splash", "also make iOS launch images");

  register(program, "doctor [url] [pages...]", async () => (await import("./doctor.ts")).doctor)
    .description("audit the project or, given a URL, any running site")
    .option("--browser", "also open the URL, the start URL and any pages named in Chromium, online and then offline")
    .option("--report <file>", "write one HTML page with pictures of each page, online and offline")
    .option("--login", "let you sign in first, in a visible window")
    .option("--screenshots", "add a narrow and a wide picture of the URL to the manifest")
    .option("--dry-run", "show what --screenshots would change, and leave the project as it is")
    .option("-y, --yes", "save screenshots of a signed-in page without asking")
    .option("--force", "let the report or a screenshot replace a file of yours");

  const push = program.command("push").description("make the push keys, or send a test notification");
  writes(register(push, "keys", async () => (await import("./push.ts")).keys)).description(
    "make the VAPID key pair; only --force replaces one",
  );
  register(push, "send", async () => (await import("./push.ts")).send)
    .description("send a test notification to the stored subscriptions")
    .option("--to <viewer>", "only to this person, by the id that viewer() returns (default: everyone)")
    .option("--title <text>", "its title (default: the app's name)")
    .option("--body <text>", "its text", "This is a test.")
    .option("--url <url>", "what a click opens");

  writes(register(program, "remove", async () => (await import("./remove.ts")).remove)).description(
    "undo init, and restore your files",
  );
}
