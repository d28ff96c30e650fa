/** A text that depends on a count, by the names of `Intl.PluralRules`. */
export type Plural = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** All that visitors read. templates/text has the translations, and `ui.text` overrides any of it. */
export const DEFAULT_TEXT = {
  status: "App status",
  offline: "You are offline",
  notAnswering: "The site is not answering",
  slow: "The site is slow to answer",
  savedCopy: "Saved copy from {time}",
  signedOutCopy: "Saved before you signed in",
  freshPage: "The current page has arrived",
  show: "Show",
  reload: "Reload",
  updateAvailable: "An update is available",
  update: "Update",
  install: "Install app",
  installOnIos: "To install, tap Share and then Add to Home Screen",
  dismiss: "Dismiss",
  keeping: "Saving for offline use: {done} of {total}",
  kept: { one: "{count} page available offline", other: "{count} pages available offline" },
  keptSome: "{done} of {total} pages available offline",
  keepLimit: "The limit is {count} pages",
  notSent: "Not sent. Try again when the connection is back",
  stillSignedIn: "Signing out did not work. You are still signed in",
  unknownCookie:
    'Not saved for offline use: the cookie "{name}" may be a sign-in. If it is not, list it as harmless in pwa/hooks',
  waiting: "{count} waiting to be sent",
  failed: "{count} not sent",
  toCheck: "Sent, please check",
  held: "Sign in to send {count} waiting",
  unsaved: "Your last change was not saved",
  review: "Review",
  outboxTitle: "Unsent changes",
  change: "Change",
  deletion: "Deletion",
  stateWaiting: "Waiting to be sent",
  stateSignIn: "Waiting for you to sign in",
  stateFailed: "Not accepted",
  stateUncertain: "May or may not have been saved. Check before you retry",
  retry: "Retry",
  discard: "Discard",
  close: "Close",
  offlineTitle: "You are offline",
  offlineMessage: "This page is not saved on this device. It will open as soon as the connection is back.",
  unansweredMessage: "This page is not saved on this device. It will open as soon as the site is back.",
  notKeptMessage:
    "Your own pages are not kept on this device. Nothing is lost: they open when you are online. The site's owner can choose to have them kept.",
  installToKeepMessage:
    "Your own pages are not kept in this browser, and nothing is lost. To have them offline, install the app and open it once while you are online.",
  signedOutTitle: "Signed out on this device",
  signedOutMessage: "Your pages have been removed. Signing out will be completed as soon as the connection is back.",
  tryAgain: "Try again",
  savedPages: "Pages you can open now",
  queuedTitle: "Saved on this device",
  queuedMessage: "What you entered will be sent as soon as the connection is back.",
  sentTitle: "Sent",
  sentMessage: "The connection is back and what you entered has been sent.",
  unsavedTitle: "Not sent",
  unsavedMessage:
    "This could not be sent, and it cannot be kept on this device. Go back, and try again when you are online.",
  goBack: "Go back",
  continue: "Continue",
};

export type TextKey = keyof typeof DEFAULT_TEXT;
export type Text = Record<TextKey, string | Plural>;

/** One language's file, as it is served. */
export interface Wording {
  language: string;
  direction: "ltr" | "rtl";
  text: Text;
}
