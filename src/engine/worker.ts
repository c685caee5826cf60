// The script of the engine's worker threads.
import { serve } from "../runtime/serve.js";
import { RUNNERS } from "./runners.js";

serve(RUNNERS);
