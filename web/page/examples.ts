/** For each built-in model, a range in which something happens. */
export const SUGGESTED_RANGES: ReadonlyMap<string, string> = new Map([
  ["lestari", "h=1..1.35"],
  ["purnomo", "h=1.5..2.7"],
  ["kangalgil", "delta=0.1..1.2"],
  ["shi", "s=2.7..3.7"],
  ["ahmed", "h=2.5..2.99"],
  ["logistic", "r=2.8..4"],
  ["ricker", "r=1.5..4"],
  ["henon", "a=0..1.4"],
  ["delayed-logistic", "r=1.8..2.27"],
  ["nicholson-bailey", "lambda=0.5..2"],
  ["euler-lorenz", "h=0.01..0.08"],
]);
