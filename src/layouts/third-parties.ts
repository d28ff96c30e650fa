// Other sites' scripts that are no use without a network. Each pattern is tried on a URL's host and path.

const ANALYTICS =
  /analytics|googletagmanager|tagmanager|\/gtag\/|plausible|matomo|piwik|umami|usefathom|goatcounter|gc\.zgo\.at|statcounter|hotjar|clarity\.ms|mixpanel|mxpnl|segment\.(com|io)|amplitude\.com|posthog|fullstory|cloudflareinsights|_vercel\/(speed-)?insights|sentry-cdn|ravenjs|newrelic|datadoghq|adobedtm|tiqcdn|hs-scripts|mc\.yandex|hm\.baidu|cnzz\.com|^(stats?|metrics|track(ing|er)?)\./;
const ADVERTS =
  /googlesyndication|googleadservices|googletagservices|doubleclick|adsbygoogle|adsystem|adnxs|carbonads|buysellads|ethicalads|taboola|outbrain|criteo|connect\.facebook\.net|ads-twitter|snap\.licdn|bat\.bing|addthis|sharethis|^ads?\./;
const CAPTCHAS = /captcha|challenges\.cloudflare\.com|arkoselabs|geetest/;
const PAYMENTS =
  /^([\w-]+\.)*(stripe|paypal(objects)?|braintreegateway|razorpay|squareup|squarecdn|adyen|paddle|klarna(cdn)?|mollie|paystack|flutterwave|mercadopago|midtrans|lemonsqueezy|chargebee|recurly|checkout|plaid|authorize|payway|zipmoney|afterpay|worldpay)(\.\w+){1,2}\/|^pay\.google\./;
const SIGN_IN_WIDGETS = /^(accounts|apis)\.google\.com|^appleid\./;

function isOneOf(kinds: RegExp[], url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { hostname, pathname } = new URL(url);
  return kinds.some((kind) => kind.test(hostname + pathname.toLowerCase()));
}

/** Whether a full URL is for analytics, a tag manager or adverts, which a page does not miss. */
export const isAnalyticsOrAdverts = (url: string): boolean => isOneOf([ANALYTICS, ADVERTS], url);

/** Whether a full URL is a captcha, payment or sign-in script, whose vendor requires the current one. */
export const mustBeLive = (url: string): boolean => isOneOf([CAPTCHAS, PAYMENTS, SIGN_IN_WIDGETS], url);
