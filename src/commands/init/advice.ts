import { CONFIG_FILE, LOCK_FILE, previewPath, pwaDir } from "../../config/paths.ts";
import type { Problem } from "../../errors.ts";
import type { ProjectPlan } from "../../plan/project.ts";
import { isHooksFile } from "../../plan/seeds.ts";
import type { SignIn } from "../../project/types.ts";
import type { Output } from "../terminal/output.ts";
import { PROGRAM } from "../terminal/shell.ts";

/** Settings that will not do what the user hopes in an app with this sign-in. */
export function signInWarnings({ config, changes }: ProjectPlan, signIn: SignIn): Problem[] {
  const warnings: Problem[] = [];
  if (config.outbox && signIn.kind === "unknown") {
    warnings.push({
      message: "The outbox must know who made each write, and this app's kind of sign-in was not recognised.",
      where: changes.find(({ path, kind }) => kind === "seed" && isHooksFile(path))?.path,
      remedy: "Fill in viewer() there, so that it returns the id of whoever is signed in.",
    });
  }
  if (config.outbox?.collections.length && signIn.kind !== "none" && !config.cache.signedIn) {
    warnings.push({
      message: "A signed-in person's list cannot be saved on the device, so it will not show offline.",
      where: CONFIG_FILE,
      remedy: `To allow it, run \`${PROGRAM} init --cache-signed-in\`.`,
    });
  }
  return warnings;
}

export function showNextSteps(output: Output, { config }: ProjectPlan, signIn: SignIn, unfinished: boolean): void {
  const folder = pwaDir(config.app);
  const steps = [
    unfinished && "Make the changes named above. The app is not set up until you do.",
    `Start the app as usual and open it on localhost${config.app.base === "/" ? "" : `, under ${config.app.base}`}. The browser offers to install it.`,
    "Stop the server and reload, to see it work offline.",
    signIn.kind !== "none" &&
      !config.cache.signedIn &&
      `Signed-in pages are not kept for offline use. To keep them: ${PROGRAM} init --cache-signed-in`,
    config.icons.source
      ? `See how devices will crop the icon: ${previewPath(config.app)}`
      : `Replace the placeholder icon: ${PROGRAM} icons <logo>`,
    `Commit ${CONFIG_FILE}, ${LOCK_FILE} and ${folder}/.`,
    `After any change to the config: ${PROGRAM} generate`,
    "Production needs HTTPS: browsers run a service worker only there and on localhost.",
  ].filter((step) => step !== false);
  output.record({ next: steps });
  output.heading("Next");
  for (const [index, step] of steps.entries()) output.line(`  ${index + 1}. ${step}`);
}
