import { SENSOR_PREFIXES, sensorText } from '../sensor-data';
import { withPrefixes, type Workload } from './workload';

const OBSERVATION = 'obs:Observation_AirTemperature_S0000_2004_8_8_12_00_00';
const STATION = 'obs:System_S0000';
const INSTANT = 'obs:Instant_2004_8_8_12_00_00';

/** Typical questions to sensor data, from look-ups to scans of everything. */
const QUERIES = {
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
  'Measurements in one unit': 'SELECT ?result ?value WHERE { ?result om:uom weather:percent ; om:floatValue ?value }',
  'Measurements of one value': `SELECT ?result ?unit WHERE {
  ?result om:floatValue "20.00"^^xsd:float ; om:uom ?unit .
}`,
  'Extreme values': `SELECT ?result ?value ?unit WHERE {
  ?result om:floatValue ?value ; om:uom ?unit .
  FILTER (?value > 300)
}`,
  'Hot readings, where and when': `SELECT ?station ?instant ?value WHERE {
  ?observation om:procedure ?station ; om:samplingTime ?instant ; om:result ?result .
  ?result om:uom weather:fahrenheit ; om:floatValue ?value .
  FILTER (?value > 90)
}`,
  'Mean value per unit': `SELECT ?unit (AVG(?value) AS ?mean) (COUNT(*) AS ?count) WHERE {
  ?result om:uom ?unit ; om:floatValue ?value .
} GROUP BY ?unit`,
  'Observations of one class and station': `SELECT ?observation ?instant WHERE {
  ?observation a weather:PressureObservation ; om:procedure ${STATION} ; om:samplingTime ?instant .
}`,
  'One instant, with optional percentages': `SELECT ?observation ?value WHERE {
  ?observation om:samplingTime ${INSTANT} ; om:result ?result .
  OPTIONAL { ?result om:uom weather:percent ; om:floatValue ?value }
}`,
  'All about the readings at one instant': `SELECT * WHERE {
  ?observation om:samplingTime ${INSTANT} ; ?property ?value .
}`,
};

/** Those that surrogates help least: they count or list every member, or part their join by other operators. */
const HARD_QUERIES = {
  'All triples, counted': 'SELECT (COUNT(*) AS ?count) WHERE { ?s ?p ?o }',
  'All predicates': 'SELECT DISTINCT ?p WHERE { ?s ?p ?o }',
  'Measurements, counted': 'SELECT (COUNT(*) AS ?count) WHERE { ?result a om:MeasureData }',
  'All values': 'SELECT ?result ?value WHERE { ?result om:floatValue ?value }',
  'Mean per station': `SELECT ?station (AVG(?value) AS ?mean) WHERE {
  ?observation om:procedure ?station ; om:result/om:floatValue ?value .
} GROUP BY ?station`,
  'Measurements with optional parts': `SELECT * WHERE {
  ?result a om:MeasureData .
  OPTIONAL { ?result om:uom ?unit }
  OPTIONAL { ?result om:floatValue ?value }
}`,
  'Two classes at one station': `SELECT ?observation ?instant WHERE {
  { ?observation a weather:WindSpeedObservation } UNION { ?observation a weather:PressureObservation }
  ?observation om:procedure ${STATION} ; om:samplingTime ?instant .
}`,
  'One station, in two units': `SELECT ?observation ?value WHERE {
  ?observation om:procedure ${STATION} ; om:result ?result .
  { ?result om:uom weather:percent } UNION { ?result om:uom weather:fahrenheit }
  ?result om:floatValue ?value .
}`,
  'A join after BIND': `SELECT ?observation ?station WHERE {
  ?observation om:observedProperty weather:_AirTemperature ; om:result/om:floatValue ?value .
  BIND ((?value - 32) / 1.8 AS ?celsius)
  ?observation om:procedure ?station .
  FILTER (?celsius > 25)
}`,
  'All but percentages': 'SELECT ?result WHERE { ?result a om:MeasureData MINUS { ?result om:uom weather:percent } }',
};

/** About 3% of the readings have a value too rare to be worth a surrogate, so the value is only sometimes folded. */
export const SENSORS: Workload = {
  name: 'Generated sensor data',
  turtle: () => sensorText({ triples: 200_000, format: 'turtle' }),
  queries: withPrefixes(SENSOR_PREFIXES, QUERIES),
};

export const HARD_SENSORS: Workload = {
  ...SENSORS,
  name: 'The same data, with harder queries',
  queries: withPrefixes(SENSOR_PREFIXES, HARD_QUERIES),
};
