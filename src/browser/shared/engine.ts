// For faults of one browser that nothing else reveals. Every browser on an iPhone is WebKit.

export const isFirefox = navigator.userAgent.includes("Firefox/");
export const isWebKit = navigator.userAgent.includes("AppleWebKit/") && !navigator.userAgent.includes("Chrome/");
