// The bar colours of CSS libraries whose files are not in the project, since a CDN or a build supplies them.

const BOOTSTRAP_NAMES = ["primary", "secondary", "success", "danger", "warning", "info", "dark"];
const BOOTSTRAP_4 = "007bff 6c757d 28a745 dc3545 ffc107 17a2b8 343a40";
const BOOTSTRAP_5 = "0d6efd 6c757d 198754 dc3545 ffc107 0dcaf0 212529";
const BULMA = {
  primary: "00d1b2",
  link: "485fc7",
  info: "3e8ed0",
  success: "48c78e",
  danger: "f14668",
  dark: "363636",
};

/** Shades 500 to 900. */
const TAILWIND = {
  slate: "64748b 475569 334155 1e293b 0f172a",
  gray: "6b7280 4b5563 374151 1f2937 111827",
  zinc: "71717a 52525b 3f3f46 27272a 18181b",
  neutral: "737373 525252 404040 262626 171717",
  stone: "78716c 57534e 44403c 292524 1c1917",
  red: "ef4444 dc2626 b91c1c 991b1b 7f1d1d",
  orange: "f97316 ea580c c2410c 9a3412 7c2d12",
  amber: "f59e0b d97706 b45309 92400e 78350f",
  yellow: "eab308 ca8a04 a16207 854d0e 713f12",
  lime: "84cc16 65a30d 4d7c0f 3f6212 365314",
  green: "22c55e 16a34a 15803d 166534 14532d",
  emerald: "10b981 059669 047857 065f46 064e3b",
  teal: "14b8a6 0d9488 0f766e 115e59 134e4a",
  cyan: "06b6d4 0891b2 0e7490 155e75 164e63",
  sky: "0ea5e9 0284c7 0369a1 075985 0c4a6e",
  blue: "3b82f6 2563eb 1d4ed8 1e40af 1e3a8a",
  indigo: "6366f1 4f46e5 4338ca 3730a3 312e81",
  violet: "8b5cf6 7c3aed 6d28d9 5b21b6 4c1d95",
  purple: "a855f7 9333ea 7e22ce 6b21a8 581c87",
  fuchsia: "d946ef c026d3 a21caf 86198f 701a75",
  pink: "ec4899 db2777 be185d 9d174d 831843",
  rose: "f43f5e e11d48 be123c 9f1239 881337",
};

const rule = (selector: string, value: string | undefined): string => `${selector} { background: #${value} }`;

function bootstrapRules(markup: string): string[] {
  // A theme gives the same classes other colours.
  if (!/bootstrap/i.test(markup) || /bootswatch/i.test(markup)) return [];
  const palette = (/bootstrap[@/-]4\./.test(markup) ? BOOTSTRAP_4 : BOOTSTRAP_5).split(" ");
  const utilities = BOOTSTRAP_NAMES.map((name, at) =>
    rule(`.bg-${name}, .text-bg-${name}`, `${palette[at]} !important`),
  );
  return [...utilities, rule(".navbar-inverse", "222222")];
}

/** A stylesheet that stands in for the libraries that this markup seems to use. */
export function libraryCss(markup: string): string {
  const bulma = /bulma/i.test(markup)
    ? Object.entries(BULMA).map(([name, hex]) => rule(`.navbar.is-${name}`, hex))
    : [];
  const tailwind = Object.entries(TAILWIND).flatMap(([name, shades]) =>
    shades.split(" ").map((hex, at) => rule(`.bg-${name}-${500 + at * 100}`, hex)),
  );
  return [...bootstrapRules(markup), ...bulma, ...tailwind, rule(".bg-black", "000000")].join("\n");
}
