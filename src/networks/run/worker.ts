// The script of a thread that runs networks.
import { serve } from "../../runtime/serve.js";
import { RUNNERS } from "./job.js";

serve(RUNNERS);
