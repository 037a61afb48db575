// Vitest runs this for each test file, even where several files share one copy of the modules that they import.
import { afterAll } from "vitest";
import { removeTrees } from "./files.js";

afterAll(removeTrees);
