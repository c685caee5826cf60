/** By its bare name, Node finds a module with only a default export and bundlers find one without. This file suits both. */
declare module "wavefile/dist/wavefile.js" {
  export { default } from "wavefile";
}
