// The script of a thread that takes the turns of walks.
import { serve } from "../../runtime/serve.js";
import { RUNNERS } from "./job.js";

serve(RUNNERS);
