import * as z from "zod/mini";
import * as field from "./fields.ts";
import { defaulted, described, optional } from "./fields.ts";
import { manifestSchema } from "./manifest-schema.ts";
import { FRAMEWORK_NAMES, STATIC_CODE } from "./names.ts";
import { wordingSchema } from "./wording-schema.ts";

export const CONFIG_VERSION = 1;

const patterns = z.array(field.pattern);

const app = z.strictObject({
  framework: z.enum(FRAMEWORK_NAMES),
  entry: described(z.clone(field.projectPath), 'The file that makes the app, such as "app.js" or "app.py".'),
  base: defaulted(field.basePath, "/", "The path the app is served under."),
  layouts: defaulted(z.array(field.projectPath), [], "The templates that get the tags."),
  static: defaulted(
    z.array(z.strictObject({ dir: field.readablePath, url: field.url })),
    [],
    "The static folders, each with the URL it is served at.",
  ),
  wire: defaulted(field.boolean, true, "With false, the entry file and layouts are never edited."),
});

const icons = z.strictObject({
  source: optional(field.readablePath, "The logo. Without one, a placeholder is drawn."),
  maskable: optional(field.readablePath, "Full-bleed artwork for the maskable icons."),
  background: optional(field.color, "The colour behind the logo on opaque icons."),
  splash: defaulted(field.boolean, false, "Also make iOS launch images."),
});

const extension = z.pipe(
  z.string().check(z.regex(/^\.?[A-Za-z0-9]+$/, 'a file extension such as "png"')),
  z.transform((value) => value.replace(".", "").toLowerCase()),
);

const WHOLE = "a whole number above zero";

const route = z
  .strictObject({
    match: optional(field.oneOrMore(field.pattern), "A path under the base, or a full URL. * matches anything."),
    extensions: optional(field.oneOrMore(extension), "File extensions. With match, both must hold."),
    strategy: z.enum(["network-first", "cache-first", "stale-while-revalidate", "race", "network-only", "cache-only"]),
    maxAge: optional(field.duration, "How long a response is kept."),
    maxEntries: optional(z.int(WHOLE).check(z.positive(WHOLE)), "How many responses are kept."),
    timeout: optional(field.duration, "How long to wait for the network before using a saved copy."),
    opaque: optional(field.boolean, "Store opaque (no-CORS) responses from another origin."),
  })
  .check(z.refine((rule) => rule.match ?? rule.extensions, 'a rule with "match" or "extensions"'));

const cache = z.strictObject({
  precache: defaulted(
    z.union([z.literal("used"), z.array(field.text)], '"used", or a list in [ ]'),
    [STATIC_CODE],
    'Stored at install. "used" means the files that templates name; a list holds globs within the static folders, or absolute URLs.',
  ),
  budget: defaulted(field.size, "2MB", "The most that is precached."),
  pages: defaulted(z.array(field.urlPath), [], "Pages fetched at install, so there before any visit."),
  signedIn: defaulted(
    z.union([field.boolean, z.literal("installed")], 'true, false or "installed"'),
    false,
    'May signed-in pages and data be kept on the device? With "installed", once it has been opened as an installed app.',
  ),
  origins: defaulted(z.array(field.origin), [], "Other origins whose styles, scripts and fonts are kept."),
  ignoreParams: defaulted(z.array(field.text), [], "Query parameters that do not make a different saved copy."),
  exclude: defaulted(patterns, [], "Never stored."),
  prefetch: defaulted(z.array(field.text), [], 'The <link rel> values to fetch ahead, such as "next".'),
  instant: defaulted(patterns, [], "Pages that may be fetched just before their link is clicked."),
  routes: defaulted(z.array(route), [], "Caching rules. The first that matches applies."),
});

const fallbacks = z.strictObject({
  offline: optional(field.urlPath, "A page of the app's own, shown in place of the generated offline page."),
  notFound: optional(field.urlPath, "The app's not-found page."),
  image: optional(field.urlPath, "Shown in place of an image that cannot be loaded."),
});

const ui = z.strictObject({
  status: defaulted(field.boolean, true, "Show the status bar."),
  install: defaulted(field.boolean, false, "Show an install button."),
  text: defaulted(wordingSchema, {}, 'Replaces the built-in wording: in every language, or under a tag such as "de".'),
});

const collection = z.strictObject({
  url: described(z.clone(field.urlPath), 'Where the JSON list is, such as "/api/tasks".'),
  id: defaulted(field.text, "id", "The member that identifies an item."),
  key: optional(field.text, "The member that holds the list, when it is not bare."),
});

const outbox = z.strictObject({
  routes: defaulted(patterns, [], "Writes to these paths are queued while offline."),
  collections: defaulted(z.array(collection), [], "JSON lists that show pending writes."),
});

const push = z.strictObject({
  subject: optional(
    z.string().check(z.regex(/^(mailto:[^\s@]+@[^\s@]+|https:\/\/\S+)$/, 'a "mailto:" address or an "https://" URL')),
    "How a push service can reach you.",
  ),
  hosts: defaulted(
    z.array(z.string().check(z.regex(/^(\*?\.)?[\w-]+(\.[\w-]+)*(:\d+)?$/, 'a host such as "push.example.com"'))),
    [],
    "Push services to allow, beyond the known ones.",
  ),
});

/** The one source for validation, the `Config` type and the editors' JSON Schema. */
export const configSchema = z.strictObject({
  $schema: z.optional(field.string),
  version: described(z.literal(CONFIG_VERSION), "The version of this file's format."),
  enabled: defaulted(field.boolean, true, "With false, /sw.js becomes a worker that removes itself."),
  app: described(app, 'Names the "framework" and the "entry" file.'),
  manifest: described(manifestSchema, 'The "name", and any other Web App Manifest member.'),
  icons: defaulted(icons, {}, "How the icons are drawn."),
  cache: defaulted(cache, {}, "What is stored for offline use."),
  fallbacks: defaulted(fallbacks, {}, "What is shown when a request cannot be answered."),
  update: defaulted(z.enum(["auto", "prompt"]), "auto", "Whether a new release takes over at once or on a click."),
  ui: defaulted(ui, {}, "The status bar and install button."),
  worker: defaulted(
    z.strictObject({ imports: defaulted(z.array(field.url), [], "Scripts of your own that the worker loads.") }),
    {},
    "Additions to the service worker.",
  ),
  outbox: optional(outbox, "Queues writes made offline."),
  push: optional(push, "Turns on push notifications."),
});
