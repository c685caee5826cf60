// The script of a thread that scores candidates. It stands apart from the engine's, since it holds the catalogue.
import { serve } from "../../runtime/serve.js";
import { RUNNERS } from "./job.js";

serve(RUNNERS);
