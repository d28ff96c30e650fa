// Links that we must never fetch of our own accord.

export const SIGN_OUT = /(\b|_)(log|sign)[-_]?(out|off)\b/i;
export const SIGN_IN_PAGE = /(^|[/_-])((log|sign)[-_]?(in|on)|sessions?\/new|authorize|sso)(\.\w+)?\/?(\?|#|$)/i;

const ACTIONS = [
  "verif(y|ication)|confirm(ation)?|token|reset|(un)?subscribe|activate|invit(e|ation)|magic|once|one.?time|callback",
  "delete|destroy|remove|redeem|claim|accept|approve|reject|cancel|toggle|(up|down)?vote",
].join("|");
const ACTION_WORD = RegExp(`(^|[^a-z])(${ACTIONS})([^a-z]|$)`, "i");
const SECRET_PARAMETER = /[?&](code|key|sig|signature)=/i;

/** Whether the words in a URL say that opening it does something. */
export function actsWhenOpened(url: string): boolean {
  const { pathname, search } = new URL(url);
  const words = (pathname + search).replace(/([a-z])([A-Z])/g, "$1-$2");
  return SIGN_OUT.test(words) || ACTION_WORD.test(words) || SECRET_PARAMETER.test(search);
}

const SUSPECT_STEM = /verif|confirm|token|reset|subscri|activat|invit|auth\b|log.?out|sign.?out|delet/i;
const LONG_TOKEN = /(?=[a-z]*\d)\w{16}|[\da-f-]{36}/i;

/** Stricter, for a URL that nobody has marked: a long id may be a secret too. */
export function looksOneTime(url: string): boolean {
  const { pathname, search } = new URL(url);
  return actsWhenOpened(url) || SUSPECT_STEM.test(pathname + search) || LONG_TOKEN.test(pathname + search);
}
