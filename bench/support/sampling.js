export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Runs the contenders in turn, so that drift reaches all alike. The order alternates, and round 0 only warms up. */
export async function interleave(rounds, contenders) {
  const samples = mapValues(contenders, () => []);
  for (let round = 0; round <= rounds; round++) {
    const names = Object.keys(contenders);
    for (const name of round % 2 ? names.reverse() : names) {
      const sample = await contenders[name]();
      if (round > 0) samples[name].push(sample);
    }
  }
  return samples;
}

export const medians = async (rounds, contenders) => mapValues(await interleave(rounds, contenders), median);

/** Student's t at 95%, by the number of samples. */
const T_95 = { 4: 3.18, 5: 2.78, 6: 2.57, 7: 2.45, 8: 2.36 };

/** The mean of independent samples, and half the width of its 95% confidence interval. */
export function estimate(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return { mean, margin: T_95[values.length] * Math.sqrt(variance / values.length) };
}
