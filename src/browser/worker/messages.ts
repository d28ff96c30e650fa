import type { Commands } from "../protocol.ts";
import { ignore } from "../shared/ignore.ts";
import { type CommandHandlers, firstAnswer } from "./feature.ts";
import { sw } from "./scope.ts";

/** Answers what pages ask, on the port that comes with the message. */
export function listenForCommands(core: CommandHandlers): void {
  sw.addEventListener("message", (event) => {
    // Other messages are for the app's own handlers.
    if (!Array.isArray(event.data?.pwa)) return;
    const [name, argument] = event.data.pwa as [keyof Commands, never];
    const handler = core[name] ?? firstAnswer((feature) => feature.commands?.[name]);
    const run = async (): Promise<unknown> => handler?.(argument, (event.source as Client).id);
    event.waitUntil(
      run()
        .catch(ignore)
        .then((result) => event.ports[0]?.postMessage(result)),
    );
  });
}
