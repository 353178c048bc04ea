import { defineModel, invalid, quantity } from "tribopt";

const PV_LIMIT = 1e6; // Pa·m/s; illustrative

export default defineModel({
  name: "thrust-washer",
  summary: "Friction torque and wear life of a flat thrust washer that has run in",
  inputs: {
    force: quantity("N", "Axial load", { above: 0 }),
    speed: quantity("rpm", "Speed of the shaft", { above: 0 }),
    innerDiameter: quantity("mm", "Inner diameter of the face", { above: 0 }),
    outerDiameter: quantity("mm", "Outer diameter of the face", { above: 0 }),
    friction: quantity("", "Coefficient of friction", { atLeast: 0 }),
    wearFactor: quantity("mm^3/(N*m)", "Volume worn by unit load over unit distance", { above: 0 }),
    allowedWear: quantity("mm", "Depth of wear that ends the washer's life", { above: 0, default: 0.3 }),
  },
  outputs: {
    torque: quantity("N*m", "Friction torque"),
    peakPressure: quantity("MPa", "Pressure at the inner edge"),
    life: quantity("h", "Running time until the allowed wear"),
  },
  // Every number here is SI: N, m, rad/s, Pa, s.
  evaluate(x, caution) {
    const inner = x.innerDiameter / 2;
    const outer = x.outerDiameter / 2;
    if (outer <= inner) return invalid("the outer diameter must exceed the inner one");
    // A flat face wears evenly, so by Archard's law pressure times radius is the same all over it.
    const pressureTimesRadius = x.force / (2 * Math.PI * (outer - inner));
    const pv = pressureTimesRadius * x.speed;
    if (pv > PV_LIMIT) caution("pv is above 1 MPa*m/s, where heat raises the wear");
    return {
      torque: (x.friction * x.force * (inner + outer)) / 2,
      peakPressure: pressureTimesRadius / inner,
      life: x.allowedWear / (x.wearFactor * pv),
    };
  },
});
