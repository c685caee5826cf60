// Every way in which the tests depart from the letter of the manual. All other code runs as it is printed.

/** Commands that no test of the manual runs. */
export const NOT_RUN = [
  [/^npm ci && npm test$/, "it is how CI starts these tests"],
  [/^rsvg-convert /, "it is another project's program"],
];

/** Code that test/system/docs.test.js runs, since it needs a Debian package. */
export const NEEDS_REDIS = /rediss?:\/\//;
export const NEEDS_CELL_LIBRARY = /^inexact cost .*--liberty/;

/** It does not end by itself, so it has a test of its own. */
export const SERVER = /^inexact playground$/;

/** Work of seconds to days, and the smaller work of the same kind that stands for it. */
export const STAND_INS = [
  [/^npm ci && /, ""],
  [/npx inexact (?!list)/, "inexact "], // one command shows that npx finds it
  [/(?<=analyze.*mul\/(sdlc|mitchell):width=)16(?=.*(depth|--svg))|(?<=mul\/esposito:width=)2\d/, "8"],
  [/mul\/drum:width=(12,k=4|24,k=8)/, "mul/drum:width=8,k=4"],
  [/vbl=0\.\.10(,hbl=0\.\.3)?/, "vbl=3..4"],
  [/--op mul --width 8(?= --app)|'mul\/\*:width=16'/, "mul/cam1 mul/cam2"],
  [/(?<=explore )--op mul --width 8/, "--op sqrt --width 4"],
  [/"mul\/\*:width=\d+"/, '"mul/cam1"'],
  [/(?<=apply sharpen|--app blur)(?!.*--image)/, " --image photo.png"],
  [/qualityMeasures\("blur"\)/, 'qualityMeasures("blur", { image })'],
  [/(?<=apply adaptive)/, " --iterations 100"],
  [/(?<=mul\/(array|dadda):width=)8(?!.*histogram:operands)/, "4"],
  [/(?<=0\.\.|max: )(4095|65535)(?=,b=| --mixture| \})/, "63"],
  [/--count 100(?= --record)/, "--count 10"],
  [/--steps 300000(?= -o made)/, "--steps 100"],
  [/(?<=approximate .*)(--time \d+|--steps \S+)/, "--steps 1000"],
  [/(?<=approximate\w*\([^;]*)time: \d+/, "steps: 1000"],
  [/--points 6/, "--points 2"],
  [/points: 6/, "points: 2, steps: 1000"],
  [/--samples 1e7/, "--samples 1e4"],
  [/--precision 0\.1%/, "--precision 5%"],
  [/(?<=reproduce )(qiqieh-sdlc|(?=--quick|--json))/, "suresh-vedic-dadda "],
  // With no Slurm, a loop plays the two tasks of an array.
  [/^(#![^]*)\/200([^]*)/, "SLURM_CPUS_PER_TASK=1; for SLURM_ARRAY_TASK_ID in 1 2; do\n$1/2$2\ndone"],
];

export const withStandIns = (code) =>
  STAND_INS.reduce((text, [pattern, standIn]) => text.replace(new RegExp(pattern, "g"), standIn), code);
