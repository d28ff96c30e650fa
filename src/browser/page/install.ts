import { bindButtons } from "./buttons.ts";
import { emit, pwa, settings, show } from "./state.ts";

type InstallOffer = Event & { prompt(): Promise<{ outcome: string }> };

let offer: InstallOffer | undefined;
// Only Apple's browsers have `standalone`. They make no offer: the person must use the Share menu.
const byHand = (navigator as { standalone?: boolean }).standalone === false && navigator.maxTouchPoints > 1;
const refreshInstallButtons = bindButtons(
  "data-pwa-install",
  () => pwa.canInstall,
  () => pwa.install(),
);

function setOffer(next?: InstallOffer): void {
  offer = next;
  pwa.canInstall = Boolean(offer) || byHand;
  refreshInstallButtons();
  show({ install: settings.install && pwa.canInstall });
  emit("installable", { canInstall: pwa.canInstall });
}

pwa.install = async () => {
  if (byHand) show({ news: { kind: "installOnIos" } });
  if (!offer) return false;
  const choice = offer.prompt();
  // An offer can be used once.
  setOffer();
  return (await choice).outcome === "accepted";
};

addEventListener("beforeinstallprompt", (event) => {
  // With no button of ours, the browser's own banner is the way in.
  if (settings.install || document.querySelector("[data-pwa-install]")) event.preventDefault();
  setOffer(event as InstallOffer);
});
addEventListener("appinstalled", () => {
  setOffer();
  emit("installed");
});
if (byHand) setOffer();
