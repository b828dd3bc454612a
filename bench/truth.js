/** Of the size that stock indices give. */
export const LIKE_AN_INDEX = {
  model: "T-L+all",
  estimates: { level: -0.2, phi: 0.92, alpha: -0.02, gamma: 0.1, phiLong: 0.99, alphaLong: 0.07, nu: 8, skew: 0.87 },
};

export const ROBUST = {
  model: "T-DP+lev+robust",
  estimates: { level: 0, phi: 0.97, alpha: 0.15, gamma: 0.15, nu: 7, skew: 0.9 },
};
