// Apart from the schema, so that --help can list them without loading it.
export const FRAMEWORK_NAMES = ["express", "fastify", "nest", "flask", "django", "fastapi"] as const;

/** The static files that belong to a release. Images do not: an app may replace one while it runs. */
export const STATIC_CODE = "**/*.{css,js,mjs,woff2}";
