import { expect, test } from "vitest";
import { browserWith, plainStamp } from "../server/people.ts";
import { makePeopleApp, start } from "../server/support.ts";
import { configure } from "../support/site.ts";
import { startPushService } from "./service.ts";
import { ORIGIN, post, send } from "./support.ts";

test.each(["express", "flask"] as const)("under %s, a guessed viewer can subscribe", async (framework) => {
  const [dir, service] = await Promise.all([makePeopleApp(framework), startPushService()]);
  await configure(dir, { push: { hosts: [service.host] } });
  const browser = await browserWith(await start(framework, dir), { badge: "1234" });
  const { subscription } = service.newDevice();
  const subscribe = async (owner?: string) =>
    JSON.parse((await post(browser, "subscribe", { ...subscription, origin: ORIGIN, owner })).body);

  // Nothing is compared with a released stamp, so even its owner must ask again.
  const released = plainStamp(framework === "flask" ? "badge:1234" : JSON.stringify([[], [["badge", "1234"]]]));
  expect((await subscribe(released)).subscribed).toBe(false);
  const { viewer } = await subscribe();
  expect([viewer.length, (await subscribe(viewer)).subscribed]).toEqual([32, true]);
  await browser.send("/");
  expect(await send(framework, dir, "*", { title: "Hello" })).toMatchObject([{ status: "sent" }]);

  await browser.send('/keep?values={"badge":"5678"}');
  await expect.poll(() => send(framework, dir, "*", { title: "Hello" })).toEqual([]);
});
