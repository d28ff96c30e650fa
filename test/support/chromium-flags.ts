// Every window would render these, which triples the CPU time of opening one.
const ADDRESS_BAR_POPUPS = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"];

// Chromium reads only the last --disable-features, so ours repeats what Playwright turns off.
const CALLS_HOME = [
  "AimEnabled",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PreconnectToSearch",
];
const UPSETS_PLAYWRIGHT = [
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "PaintHolding",
  "SuppressFullscreenFromUnfocusedView",
  "ThirdPartyStoragePartitioning",
];

export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  `--disable-features=${[...ADDRESS_BAR_POPUPS, ...CALLS_HOME, ...UPSETS_PLAYWRIGHT].join(",")}`,
];
