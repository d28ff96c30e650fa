import type { Commands } from "../../protocol.ts";
import { bindButtons } from "../buttons.ts";
import type { PwaPushState } from "../pwa.d.ts";
import { emit, pwa, show } from "../state.ts";
import { ask, onNotice, workers } from "../worker-link.ts";

let pushState: PwaPushState | undefined;

const reportPush = (error: unknown): void => console.warn("pwa:", error);
const refreshPushButtons = [
  bindButtons(
    "data-pwa-subscribe",
    () => pushState === "unsubscribed" || pushState === "install-first",
    () => pwa.push.subscribe().catch(reportPush),
  ),
  bindButtons(
    "data-pwa-unsubscribe",
    () => pushState === "subscribed",
    () => pwa.push.unsubscribe().catch(reportPush),
  ),
];

function pushObstacle(): PwaPushState | undefined {
  if (workers && "PushManager" in window && "Notification" in window) {
    return Notification.permission === "denied" ? "denied" : undefined;
  }
  // iOS gives push only to an app on the Home Screen. `standalone` is Apple's alone.
  const inIosBrowser = (navigator as { standalone?: boolean }).standalone === false && navigator.maxTouchPoints > 1;
  return workers && inIosBrowser ? "install-first" : "unsupported";
}

async function askPush(action: Parameters<Commands["push"]>[0]): Promise<PwaPushState> {
  const obstacle = pushObstacle() ?? ((await pwa.ready) ? undefined : "unsupported");
  const granted = !obstacle && Notification.permission === "granted";
  const result = granted || action === "unsubscribe" ? await ask("push", action) : undefined;
  const now = obstacle ?? (granted && result?.subscribed ? "subscribed" : "unsubscribed");
  if (now !== pushState) {
    pushState = now;
    document.documentElement.dataset.pwaPush = now;
    for (const refresh of refreshPushButtons) refresh();
    emit("push", { state: now });
  }
  // A page load while offline cannot confirm the subscription, which is no fault.
  if (result?.error && action !== "sync" && !obstacle) throw new Error(result.error);
  return now;
}

pwa.push = {
  state: () => askPush("state"),
  unsubscribe: () => askPush("unsubscribe"),
  async subscribe() {
    const obstacle = pushObstacle();
    if (obstacle === "install-first") show({ news: { kind: "installOnIos" } });
    if (!obstacle && pushState !== "unsupported" && Notification.permission === "default") {
      // Browsers punish a site that asks unbidden. Nothing is awaited first, or Safari would forget the click.
      if (navigator.userActivation?.isActive === false) throw new Error("Call pwa.push.subscribe() from a click");
      await Notification.requestPermission();
    }
    return askPush("subscribe");
  },
};

onNotice(({ type }) => type === "viewer" && askPush("state"));
// The permission can be changed in the browser's settings.
document.addEventListener("visibilitychange", () => document.hidden || askPush("state"));
// iOS does not say when a subscription changes, so each load confirms it. The buttons do not wait for that.
askPush("state").then(() => askPush("sync"));
