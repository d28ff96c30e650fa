/** What advertisers and mailers add to links, and what scripts add to get past caches. */
export const BUILT_IN_PARAMETERS =
  /^(utm_\w+|(fb|g|d|ms|tt|tw|y)cl(k)?id|[gw]braid|gad_\w+|srsltid|igshid|mc_[ce]id|_hs(enc|mi)|_ga|_gl|_|cachebust(er)?|nocache)$/i;
