import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Where Linux distributions put WebKitGTK's own browser. */
function miniBrowsers() {
  const perArchitecture = existsSync("/usr/lib")
    ? readdirSync("/usr/lib").filter((name) => name.includes("-linux-"))
    : [];
  const folders = ["/usr/libexec", "/usr/lib", ...perArchitecture.map((name) => `/usr/lib/${name}`)];
  return folders.map((folder) => `${folder}/webkit2gtk-4.1/MiniBrowser`);
}

const BROWSERS = {
  chromium: {
    setting: "CHROMIUM_PATH",
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    places: ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
  },
  firefox: {
    setting: "FIREFOX_PATH",
    commands: ["firefox-esr", "firefox"],
    places: ["/Applications/Firefox.app/Contents/MacOS/firefox"],
  },
  webkit: { setting: "WEBKIT_PATH", commands: [], places: miniBrowsers() },
};

export function onPath(command) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, command)).find(existsSync);
}

export function findBrowser(name) {
  const { setting, commands, places } = BROWSERS[name];
  return process.env[setting] || [...commands.map(onPath), ...places].find((path) => path && existsSync(path));
}

export function requireBrowser(name) {
  const path = findBrowser(name);
  if (!path) throw new Error(`No ${name} found. Run \`npm test\`, or set ${BROWSERS[name].setting}.`);
  return path;
}

/** Chromium without its own windows where that is installed: it opens a profile in a third of the time. */
export const requireLightChromium = () =>
  process.env.CHROMIUM_PATH || onPath("chromium-headless-shell") || requireBrowser("chromium");
