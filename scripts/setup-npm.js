import { join } from "node:path";
import { installPackages, repo } from "./install.js";

installPackages(repo);
for (const deps of ["nest", "current", "oldest"]) installPackages(join(repo, "test/deps", deps));
