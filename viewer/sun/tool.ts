import { Cartesian3 } from 'cesium';
import { sunInSky, towardsSun } from '../../tiler/geo/sun.ts';
import { centreOfBounds } from '../../tiler/model/bounds.ts';
import type { ViewerContext } from '../context.ts';
import { placeSun } from '../scene/daylight.ts';
import { choice, field, input, note, row } from '../ui/controls.ts';
import { byId } from '../ui/dom.ts';
import { instantOf, likelyZone, type Moment, momentSchema, zoneChoices } from './moment.ts';
import { prepareShadows } from './shadows.ts';

const ICON =
  'M10 6.5a3.5 3.5 0 100 7 3.5 3.5 0 000-7M10 2v1.5M10 16.5V18M2 10h1.5M16.5 10H18M4.3 4.3l1.1 1.1M14.6 14.6l1.1 1.1M4.3 15.7l1.1-1.1M14.6 5.4l1.1-1.1';
const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];
const NIGHT_BRIGHTNESS = 0.5;

/** The true sun and its shadows at a date and a time, in place of the everlasting afternoon. */
export function addSun(context: ViewerContext): void {
  const { widget, link, toolbox } = context;
  const { scene } = widget;
  const [lon, lat] = centreOfBounds(context.manifest.focus);
  const linked = link.read('sun', momentSchema);
  const today = new Date().toISOString().slice(0, 10);
  let moment: Moment = linked ?? { date: today, minutes: 14 * 60, zone: likelyZone(lon) };

  const isOn = input('checkbox', { id: 'sun-on', checked: Boolean(linked) });
  const date = input('date', { id: 'sun-date', min: '1900-01-01', max: '2199-12-31', required: true });
  const clock = input('time', { id: 'sun-clock', required: true });
  const slider = input('range', { min: 0, max: 24 * 60 - 5, step: 5, ariaLabel: 'Time of day' });
  const zone = choice(zoneChoices(moment.zone), () => change({ zone: zone.value }));
  const position = note();
  const panel = toolbox.add(
    { id: 'sun', label: 'Sun and shadows', icon: ICON },
    field('Show the sun and its shadows', isOn),
    row(field('Date', date), field('Time', clock)),
    slider,
    field('Time zone', zone),
    position,
  );

  function change(part: Partial<Moment>): void {
    moment = { ...moment, ...part };
    isOn.checked = true;
    show();
  }

  function show(): void {
    const time = instantOf(moment);
    const { bearing, elevation } = sunInSky(time, lon, lat);
    placeSun(scene, isOn.checked ? Cartesian3.fromArray(towardsSun(time)) : undefined);
    scene.shadowMap.enabled = isOn.checked && elevation > 0;
    byId('scene').style.filter = isOn.checked && elevation < 6 ? `brightness(${duskBrightness(elevation)})` : '';
    scene.requestRender();

    // Setting a field that is being typed in would move its cursor.
    if (document.activeElement !== date) date.value = moment.date;
    if (document.activeElement !== clock) clock.valueAsNumber = 60_000 * moment.minutes;
    slider.valueAsNumber = moment.minutes;
    slider.ariaValueText = clock.value;
    zone.value = moment.zone;
    position.textContent = isOn.checked ? describeSun(bearing, elevation) : '';
    panel.setInUse(isOn.checked);
    link.write('sun', isOn.checked ? moment : undefined);
  }

  isOn.onchange = show;
  date.oninput = () => date.validity.valid && change({ date: date.value });
  clock.oninput = () => clock.validity.valid && change({ minutes: Math.floor(clock.valueAsNumber / 60_000) });
  slider.oninput = () => change({ minutes: slider.valueAsNumber });
  prepareShadows(context);
  show();
}

/** Falls through the twilight, from 6° above the horizon to 6° below. */
function duskBrightness(elevation: number): number {
  return NIGHT_BRIGHTNESS + (1 - NIGHT_BRIGHTNESS) * Math.max((elevation + 6) / 12, 0);
}

function describeSun(bearing: number, elevation: number): string {
  if (elevation <= 0) return 'The sun is below the horizon.';
  const shadow = 10 / Math.tan((elevation * Math.PI) / 180);
  const direction = `${COMPASS[Math.round(bearing / 45) % 8]} (${Math.round(bearing)}°)`;
  return `The sun is ${elevation.toFixed(1)}° high in the ${direction}. A wall of 10 m casts a shadow of ${shadow.toFixed(1)} m.`;
}
