// Bounds that no real part passes, whatever it is made of. A result beyond one gets a caution.

/** ISO 76 rates a hardened roller bearing at this pressure, at which it starts to dent. */
export const DENTING_PRESSURE = 4e9;
/** A line contact first yields at 1.8 times the yield stress, and few materials stay elastic beyond a strain of 2 %. */
export const PRESSURE_PER_MODULUS = 1 / 30;

/** The highest contact pressure that a material of this Young's modulus could bear elastically. */
export function elasticLimit(modulus: number): number {
  return Math.min(DENTING_PRESSURE, PRESSURE_PER_MODULUS * modulus);
}

/** For a part whose strength may be known: a known strength has a caution of its own, and takes this limit's place. */
export function elasticLimitUnless(strength: number | undefined, modulus: number): number {
  return strength === undefined ? elasticLimit(modulus) : Infinity;
}

export const NOT_ELASTIC =
  "the contact pressure is above 4 GPa or a thirtieth of the modulus, so the surfaces would yield";

/** A depth of wear or film above this share of a part's size changes the shape that the equations take as given. */
export const SMALL_SHARE = 0.1;
