import { ignore } from "../../shared/ignore.ts";
import type { Feature } from "../feature.ts";
import { ownUrl, settings, sw } from "../scope.ts";
import { currentViewer } from "../viewer.ts";

/** Declarative Web Push, and whose message it is. */
interface Pushed {
  notification?: {
    title?: string;
    body?: string;
    navigate?: string;
    icon?: string;
    badge?: string;
    tag?: string;
    actions?: { action: string; title: string; navigate?: string }[];
  };
  viewer?: string;
}

/** Goes with a notification. Those that the app's own worker code shows have none, and are left alone. */
interface Note {
  /** By action; "" is the notification itself. */
  urls: Record<string, string | undefined>;
  viewer?: string | undefined;
}

const noteOf = (notification: Notification): Note | undefined => notification.data?.pwa;

function display({ notification = {}, viewer }: Pushed): Promise<void> {
  const { title, body, navigate, icon = ownUrl("icons/icon-192.png"), badge, tag, actions = [] } = notification;
  const urls = Object.fromEntries([["", navigate], ...actions.map((each) => [each.action, each.navigate])]);
  const options = {
    body,
    icon,
    badge,
    tag,
    // Without `navigate`, a click comes to us, and we can reuse a window.
    actions: actions.map(({ action, title }) => ({ action, title })),
    data: { pwa: { urls, viewer } },
  };
  return sw.registration.showNotification(title || settings.name, options);
}

async function displayPushed(data: PushMessageData | null): Promise<void> {
  const pushed: Pushed = data?.json();
  // It may have waited at the push service while its reader signed out.
  await display(pushed.viewer && pushed.viewer !== (await currentViewer()) ? {} : pushed);
}

async function openPage(path: string | undefined): Promise<unknown> {
  const home = new URL(settings.base, location.href).href;
  const wanted = new URL(path ?? home, location.href);
  const url = /^https?:$/.test(wanted.protocol) ? wanted.href : home;
  const windows = await sw.clients.matchAll({ type: "window", includeUncontrolled: true });
  // A window on another page is not taken from it, since that may hold unsaved work. With no page named, any will do.
  const anyPage = url === home;
  const open = windows.find((each) => each.url === url) ?? windows.find((each) => anyPage && each.url.startsWith(url));
  return (await open?.focus().catch(ignore)) ?? sw.clients.openWindow(url);
}

function openClicked(event: NotificationEvent): void {
  const urls = noteOf(event.notification)?.urls;
  if (!urls) return;
  event.notification.close();
  event.waitUntil(openPage(urls[event.action] ?? urls[""]));
}

async function closeOthers(viewer: string): Promise<void> {
  for (const notification of await sw.registration.getNotifications()) {
    if ((noteOf(notification)?.viewer ?? viewer) !== viewer) notification.close();
  }
}

export const notifications: Feature = {
  start() {
    // Safari ends a subscription whose pushes show nothing, so even an empty or broken one shows the app's name.
    sw.addEventListener("push", (event) => event.waitUntil(displayPushed(event.data).catch(() => display({}))));
    sw.addEventListener("notificationclick", openClicked);
  },
  viewerChanged: ({ viewer }) => void closeOthers(viewer).catch(ignore),
};
