/** Text that the build embeds: the `kernels` in base64, the script of the `worker`, the `version`, and the samples. */
declare module "#embedded/*" {
  const text: string;
  export default text;
}
