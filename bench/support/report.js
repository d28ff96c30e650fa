import { cpus, loadavg, totalmem, type } from "node:os";

const loadAtStart = loadavg()[0];

function amount(value, unit) {
  const digits = Number.isInteger(value) || value >= 100 ? 0 : value >= 10 ? 1 : 2;
  return `${value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits })} ${unit}`.trim();
}

function verdict(value, { atMost, atLeast }, unit) {
  if (!Number.isFinite(value)) throw new Error(`A measurement came out as ${value}`);
  if (atMost === undefined && atLeast === undefined) return {};
  const met = atMost === undefined ? value >= atLeast : value <= atMost;
  return {
    target: `${atMost === undefined ? "≥" : "≤"} ${atMost ?? atLeast} ${unit}`.trim(),
    result: met ? "met" : "**missed**",
  };
}

/** A row that sets our figure against a peer's. The target, `atMost` or `atLeast`, is for the ratio. */
export const compared = (work, ours, [peerName, peer], unit, target = {}) => ({
  work,
  ours: amount(ours, unit),
  peer: `${peerName}: ${amount(peer, unit)}`,
  ratio: (ours / peer).toFixed(2),
  ...verdict(ours / peer, target, ""),
});

/** Sets one `estimate` against another, which it should not exceed. */
export function estimated(work, ours, [peerName, peer], unit) {
  const interval = ({ mean, margin }) => `${mean.toFixed(1)} ± ${margin.toFixed(1)} ${unit}`;
  const { target, result } = verdict(ours.mean / Math.max(peer.mean, Number.EPSILON), { atMost: 1 }, "");
  const isClose = Math.abs(ours.mean - peer.mean) < Math.hypot(ours.margin, peer.margin);
  return {
    work,
    ours: interval(ours),
    peer: `${peerName}: ${interval(peer)}`,
    // A ratio means nothing once either side gains time.
    ratio: ours.mean > 0 && peer.mean > 0 ? (ours.mean / peer.mean).toFixed(2) : "",
    target,
    result: isClose ? `${result}, within noise` : result,
  };
}

/** A row whose target is for our own figure. */
export const measured = (work, ours, unit, target = {}, peer = undefined) => ({
  ...(peer && compared(work, ours, peer, unit)),
  work,
  ours: amount(ours, unit),
  ...verdict(ours, target, unit),
});

export function table(rows) {
  const columns = ["Work", "Ours", "Peer", "Ratio", "Target"];
  const cells = rows.map(({ work, ours, peer = "", ratio = "", target, result }) => [
    work,
    ours,
    peer,
    ratio,
    target ? `${target}: ${result}` : "",
  ]);
  return [columns, columns.map(() => "---"), ...cells].map((line) => `| ${line.join(" | ")} |`).join("\n");
}

export const hardware = () =>
  `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()} ${process.arch}, ` +
  `Node ${process.versions.node}. Load average at the start: ${loadAtStart.toFixed(1)}.`;
