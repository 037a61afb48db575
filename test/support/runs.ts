/** How many samples a property test takes: `OBJINV_RUNS` if that is set, and in `npm run test:quick` a quarter of the usual. */
export function runs(usual: number) {
  return Number(process.env.OBJINV_RUNS ?? (process.env.OBJINV_TESTS === "quick" ? usual / 4 : usual));
}
