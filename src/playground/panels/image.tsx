import type { Circuit } from "inexact";
import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useTask } from "../lab/use-task.js";
import { FileButton, Notes, Panel, Running, Select } from "../widgets.js";
import { measureText } from "../wording.js";

interface Props {
  readonly circuit: Circuit;
  readonly app: string;
  readonly onApp: (app: string) => void;
  /** The visitor's own image. */
  readonly file?: File;
  readonly onFile: (file?: File) => void;
}

export function ImageTrial({ circuit, app, onApp, file, onFile }: Props): VNode | null {
  const [wholeFile, setWholeFile] = useState<File>();
  const isFullSize = wholeFile === file;
  const task = useTask(
    "tryOnImage",
    useMemo(() => ({ circuit, app, file, isFullSize }), [circuit, app, file, isFullSize]),
  );
  const { choices, misfit, result } = task.value ?? {};
  if (choices?.length === 0)
    return misfit ? (
      <Panel title="On an image" task={task}>
        <p class="note">No application fits this circuit. For one, {misfit}.</p>
      </Panel>
    ) : null;
  const shown = choices?.some(({ name }) => name === app) ? app : choices?.[0].name;
  const tools = (
    <>
      <Running task={task} doing="Running" />
      {choices && (
        <Select
          label="Application"
          value={shown!}
          options={choices.map(({ name, title }) => [name, title])}
          onChange={onApp}
        />
      )}
      <FileButton label="Your image…" accept="image/*,.pgm,.ppm" onFiles={([chosen]) => onFile(chosen)} />
      {file && <button onClick={() => onFile()}>Sample image</button>}
    </>
  );
  const { psnr, ssim } = result?.report ?? {};
  const quality = [
    psnr !== undefined && `PSNR ${measureText(psnr, "dB")}`,
    ssim !== undefined && `SSIM ${measureText(ssim)}`,
  ];
  return (
    <Panel title="On an image" task={task} tools={tools}>
      {result && (
        <>
          <div class="pictures">
            <Picture png={result.pictures.input} caption="Before" />
            <Picture png={result.pictures.exact} caption="After, with exact arithmetic" />
            <Picture
              png={result.pictures.approximate}
              caption="After, with this circuit"
              detail={quality.filter(Boolean).join(" · ")}
            />
          </div>
          <p class="note">Input: {result.report.input}.</p>
          <Notes notes={[...result.notes, ...result.report.notes]} />
          {result.isScaled && (
            <button class="link" onClick={() => setWholeFile(file)}>
              Use the full size
            </button>
          )}
        </>
      )}
    </Panel>
  );
}

function Picture({
  png,
  caption,
  detail,
}: {
  readonly png: Blob;
  readonly caption: string;
  readonly detail?: string;
}): VNode {
  const url = useMemo(() => URL.createObjectURL(png), [png]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return (
    <figure>
      <a href={url} target="_blank" title="Open at full size">
        <img src={url} alt={caption} />
      </a>
      <figcaption>
        {caption} {detail && <strong>{detail}</strong>}
      </figcaption>
    </figure>
  );
}
