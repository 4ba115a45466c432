import { SENSOR_PREFIXES } from '../sensor-data';

const PROLOGUE = Object.entries(SENSOR_PREFIXES)
  .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`)
  .join('');

const OBSERVATION = 'obs:Observation_AirTemperature_S0000_2004_8_8_12_00_00';
const STATION = 'obs:System_S0000';
const INSTANT = 'obs:Instant_2004_8_8_12_00_00';

/** Typical questions to sensor data, from look-ups to scans of everything. */
export const SENSOR_QUERIES = Object.entries({
  'All about one observation': `SELECT * WHERE { ${OBSERVATION} ?property ?value }`,
  'Readings at one instant': `SELECT ?station ?property ?value WHERE {
  ?observation om:samplingTime ${INSTANT} ; om:procedure ?station ;
    om:observedProperty ?property ; om:result ?result .
  ?result om:floatValue ?value .
}`,
  'Temperature series of one station': `SELECT ?time ?value ?unit WHERE {
  ?observation om:procedure ${STATION} ; om:observedProperty weather:_AirTemperature ;
    om:result ?result ; om:samplingTime ?instant .
  ?result om:floatValue ?value ; om:uom ?unit .
  ?instant time:inXSDDateTime ?time .
} ORDER BY ?time`,
  'Stations that measure wind speed': `SELECT DISTINCT ?station WHERE {
  ?observation a weather:WindSpeedObservation ; om:procedure ?station .
}`,
  'Observations per station and property': `SELECT ?station ?property (COUNT(*) AS ?count) WHERE {
  ?observation om:procedure ?station ; om:observedProperty ?property .
} GROUP BY ?station ?property`,
  'Instances per class': 'SELECT ?class (COUNT(?thing) AS ?count) WHERE { ?thing a ?class } GROUP BY ?class',
  'Humidity above a threshold': `SELECT ?observation ?value WHERE {
  ?observation om:observedProperty weather:_RelativeHumidity ; om:result ?result .
  ?result om:floatValue ?value .
  FILTER (?value > 60)
}`,
  'Temperature range per station': `SELECT ?station (MIN(?value) AS ?low) (MAX(?value) AS ?high) WHERE {
  ?observation om:observedProperty weather:_AirTemperature ; om:procedure ?station ; om:result/om:floatValue ?value .
} GROUP BY ?station`,
  'Distinct values per unit': `SELECT ?unit (COUNT(DISTINCT ?value) AS ?count) WHERE {
  ?result a om:MeasureData ; om:uom ?unit ; om:floatValue ?value .
} GROUP BY ?unit`,
  'One station, with optional values': `SELECT ?observation ?property ?value WHERE {
  ?observation om:procedure ${STATION} ; om:observedProperty ?property ; om:result ?result .
  OPTIONAL { ?result om:floatValue ?value }
}`,
}).map(([name, query]) => ({ name, query: PROLOGUE + query }));
