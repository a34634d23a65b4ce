#!/usr/bin/env node
// This file is checked in, because package managers link a command before `dist` has been built.
import "../dist/codegen/cli.js";
