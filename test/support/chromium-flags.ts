// Every window would start these, which takes most of the CPU time of opening one.
const UNUSED_RENDERERS = ["SpareRendererForSitePerProcess", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup"];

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
  `--disable-features=${[...UNUSED_RENDERERS, ...CALLS_HOME, ...UPSETS_PLAYWRIGHT].join(",")}`,
];
