import { LabIcon } from '@jupyterlab/ui-components';

/** Three sliders. */
export const tunerIcon = new LabIcon({
  name: 'jupyterlab-spark-tuner:sliders',
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24">
  <g class="jp-icon3" fill="#616161">
    <path d="M3 5h18v2H3zM3 11h18v2H3zM3 17h18v2H3z"/>
    <circle cx="15.5" cy="6" r="2.7"/>
    <circle cx="7.5" cy="12" r="2.7"/>
    <circle cx="13" cy="18" r="2.7"/>
  </g>
</svg>`
});
