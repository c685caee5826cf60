/** Text that the build embeds: `kernels` in base64, the `worker` and `explorer` scripts, `version`, and the samples. */
declare module "#embedded/*" {
  const text: string;
  export default text;
}
