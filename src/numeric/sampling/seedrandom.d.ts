// The package's own entry point also loads five other generators and Node's crypto module.
declare module "seedrandom/lib/xor4096.js" {
  export default function xor4096(seed: string): { double(): number; int32(): number };
}
