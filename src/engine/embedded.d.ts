/** Text that the build embeds: the `kernels` in base64, the script of the `worker`, and the `version`. */
declare module "#embedded/*" {
  const text: string;
  export default text;
}
