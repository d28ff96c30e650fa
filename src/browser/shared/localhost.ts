/** Whether this is a developer's own machine. */
export const isLocalhost = /(^|\.)localhost$|^127\.[\d.]+$|^\[::1\]$/.test(location.hostname);
