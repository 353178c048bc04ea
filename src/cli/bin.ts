#!/usr/bin/env node
import module from "node:module";

// From version 22.1, Node can keep compiled code between runs. It applies to what is imported afterwards.
(module as { enableCompileCache?(): unknown }).enableCompileCache?.();
await import("./main.js");
