/** Text that the build embeds: the workers' scripts, `version`, and the samples. */
declare module "#embedded/*" {
  const text: string;
  export default text;
}
