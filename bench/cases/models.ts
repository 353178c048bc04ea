import { atLeast, type BenchCase, type Finding, race, runCommand, scratchFile } from "../harness.js";

interface Workload {
  label?: string;
  model: string;
  /** Rows a second. */
  target: number;
  parameters: Record<string, string | number>;
  /** Drawn uniformly between the two, so that every row is computed afresh. */
  scattered: Record<string, [min: string | number, max: string | number]>;
  output: string;
}

const CLOSED_FORM = 3e6;
const FEW_POWERS = 5e5;
const SOLVED = 5e4;
const FEW_ROOTS = 2e5;
const THREAD_BY_THREAD = 5e3;
/** A run takes this long at the target rate. */
const SECONDS_AT_TARGET = 3;

const FILM = { pressureViscosity: "20 1/GPa", roughness1: "0.2 um", roughness2: "0.3 um" };
const VISCOSITY: Workload["scattered"] = { viscosity: ["0.02 Pa*s", "0.2 Pa*s"] };
const GUIDE: Omit<Workload, "target" | "parameters"> = {
  model: "guide",
  scattered: { force: ["1000 N", "4000 N"], radialClearance: ["0.02 mm", "0.1 mm"] },
  output: "frictionPath",
};

const WORKLOADS: Workload[] = [
  { ...GUIDE, target: CLOSED_FORM, parameters: { diameter: "40 mm" } },
  {
    ...GUIDE,
    label: "guide, exact contact",
    target: SOLVED,
    parameters: { diameter: "40 mm", contact: "exact" },
  },
  {
    model: "bushing",
    target: FEW_ROOTS,
    parameters: {
      diameter: "25 mm",
      bushLength: "30 mm",
      wallThickness: "2 mm",
      speed: "0.1 m/s",
      distance: "300 km",
    },
    scattered: {
      force: ["50 N", "700 N"],
      radialClearance: ["0.07 mm", "0.13 mm"],
      temperature: ["0 degC", "60 degC"],
      tilt: ["0 mrad", "1 mrad"],
    },
    output: "play",
  },
  {
    model: "press-fit",
    target: CLOSED_FORM,
    parameters: { diameter: "25 mm", bushLength: "30 mm", wallThickness: "2 mm", housingDiameter: "50 mm" },
    scattered: { interference: ["0.2 mm", "0.3 mm"], temperature: ["0 degC", "60 degC"] },
    output: "pushOutForce",
  },
  {
    model: "journal",
    target: SOLVED,
    parameters: { diameter: "104 mm", speed: "3 m/s", allowedWear: "5 mm" },
    scattered: { lineLoad: ["200 N/mm", "5000 N/mm"], radialClearance: ["0.2 mm", "2 mm"] },
    output: "hertzLife",
  },
  {
    model: "roller-screw",
    target: CLOSED_FORM,
    parameters: { workingStarts: -2, diameterRatio: 3, pitch: "1 mm" },
    scattered: { screwDiameter: ["15 mm", "30 mm"], friction: [0.08, 0.15] },
    output: "kpf",
  },
  {
    model: "roller-screw-load",
    target: THREAD_BY_THREAD,
    parameters: {
      diameterRatio: 3,
      pitch: "0.5 mm",
      rollers: 8,
      nutLength: "50 mm",
      nutOuterDiameter: "70 mm",
    },
    scattered: { screwDiameter: ["15 mm", "30 mm"], axialLoad: ["2 kN", "30 kN"] },
    output: "screwPressure",
  },
  {
    model: "thread-friction",
    target: SOLVED,
    parameters: {
      screwDiameter: "20 mm",
      rollerDiameter: "7 mm",
      threadDepth: "0.5 mm",
      pitch: "1 mm",
      shearStrength: "100 MPa",
      molecularFriction: 0.07,
      hysteresisLoss: 0.05,
      roughnessIndex: 0.05,
    },
    scattered: { force: ["10 N", "150 N"], bearingExponent: [1.5, 3] },
    output: "staticFriction",
  },
  {
    model: "line-film",
    target: CLOSED_FORM,
    parameters: { ...FILM, radius1: "20 mm", radius2: "60 mm", speed1: "4 m/s", speed2: "5 m/s" },
    scattered: { ...VISCOSITY, lineLoad: ["50 N/mm", "500 N/mm"] },
    output: "lambda",
  },
  {
    model: "point-film",
    target: FEW_ROOTS,
    parameters: { ...FILM, radiusX1: "6 mm", radiusX2: "20 mm", speed1: "4 m/s", speed2: "4 m/s" },
    scattered: { ...VISCOSITY, force: ["50 N", "500 N"], radiusY2: ["-7 mm", "-6.2 mm"] },
    output: "lambda",
  },
  {
    model: "gear-film",
    target: CLOSED_FORM,
    parameters: {
      ...FILM,
      module: "4 mm",
      faceWidth: "50 mm",
      pinionTeeth: 25,
      gearTeeth: 80,
      speed: "1450 rpm",
    },
    scattered: { ...VISCOSITY, torque: ["100 N*m", "600 N*m"] },
    output: "lambda",
  },
  {
    model: "bearing-film",
    target: CLOSED_FORM,
    parameters: {
      ...FILM,
      pitchDiameter: "85 mm",
      rollerDiameter: "12 mm",
      rollerLength: "12 mm",
      rollerCount: 16,
      speed: "1450 rpm",
    },
    scattered: { ...VISCOSITY, radialLoad: ["2 kN", "20 kN"] },
    output: "lambda",
  },
  {
    model: "bearing-life",
    target: FEW_POWERS,
    parameters: {
      element: "ball",
      dynamicRating: "55.3 kN",
      fatigueLimit: "1.34 kN",
      speed: "1450 rpm",
      pitchDiameter: "72.5 mm",
    },
    scattered: { load: ["2 kN", "20 kN"], kinematicViscosity: ["4 cSt", "60 cSt"] },
    output: "life",
  },
  {
    model: "oil",
    target: CLOSED_FORM,
    parameters: { viscosity100: "11 cSt", density: "870 kg/m^3" },
    scattered: { viscosity40: ["90 cSt", "110 cSt"], temperature: ["20 degC", "120 degC"] },
    output: "viscosity",
  },
];

/** A whole Monte Carlo run: the time includes starting the process, drawing the inputs and the statistics. */
function measure({ label, model, target, parameters, scattered, output }: Workload): Finding {
  const samples = target * SECONDS_AT_TARGET;
  const uncertain = Object.fromEntries(
    Object.entries(scattered).map(([name, [min, max]]) => [name, { distribution: "uniform", min, max }]),
  );
  const study = { model, parameters, uncertain, outputs: [output], driver: { type: "monte-carlo", samples } };
  const file = scratchFile(`${model}.json`, JSON.stringify(study));
  const [{ seconds, stdout }] = race([runCommand(file, "--workers", "1")], 3);
  const { evaluations, invalid = [] } = JSON.parse(stdout);
  if (invalid.length > 0) throw new Error(`${model} skipped rows: ${invalid[0].reason}`);
  return atLeast(label ?? model, evaluations / seconds, target);
}

const models: BenchCase = {
  title: "Rows a second of each model, in a whole Monte Carlo run on one thread",
  run: async (): Promise<Finding[]> => WORKLOADS.map(measure),
};

export default models;
