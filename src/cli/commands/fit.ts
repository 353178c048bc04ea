import type { Command } from "commander";

export function addFitCommand(_program: Command): void {}
