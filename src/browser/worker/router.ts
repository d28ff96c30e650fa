import { firstAnswer } from "./feature.ts";
import { answerRevisit, guardForm, revisitsForm } from "./forms.ts";
import { wasHandedBack } from "./hand-back.ts";
import { header } from "./http.ts";
import { purposeOf } from "./job.ts";
import { mendMovedForm } from "./moved-forms.ts";
import { isRemoved } from "./other-project.ts";
import { planFor } from "./plans.ts";
import { answerNavigation, answerSubresource } from "./respond.ts";
import { parseUrl } from "./scope.ts";
import { guardSignOutCall } from "./sign-out.ts";

/** An event stream never ends, and a `keepalive` request must outlive its page. */
const isForBrowser = (request: Request): boolean =>
  request.keepalive || header(request, "Accept").includes("event-stream");

function answerRead(event: FetchEvent): Promise<Response> | undefined {
  const { request } = event;
  if (request.method !== "GET" || isForBrowser(request)) return;
  const purpose = purposeOf(request);
  const plan = planFor(parseUrl(request.url), purpose, request.referrer);
  return plan && (purpose === "page" ? answerNavigation(event, plan) : answerSubresource(event, plan));
}

/** Nothing: the request is left to the browser. */
export function route(event: FetchEvent): Promise<Response> | undefined {
  if (isRemoved || wasHandedBack(event)) return;
  if (revisitsForm(event.request)) return answerRevisit(event.request);
  return (
    mendMovedForm(event) ??
    guardSignOutCall(event) ??
    firstAnswer((feature) => feature.intercept?.(event)) ??
    guardForm(event) ??
    answerRead(event)
  );
}
