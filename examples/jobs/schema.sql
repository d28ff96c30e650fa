CREATE TABLE job (id INTEGER PRIMARY KEY, crew TEXT, title TEXT, place TEXT, details TEXT, done INTEGER DEFAULT 0);
CREATE TABLE note (job INTEGER REFERENCES job, text TEXT);

INSERT INTO job (crew, title, place, details) VALUES
  ('north', 'Service the boiler', 'School basement', 'No signal downstairs. The key is at reception.'),
  ('north', 'Replace the pump', 'Reservoir', 'Close valve 2 first. The spare is in the van.'),
  ('north', 'Read the meters', 'Hill farm', 'Three meters, all in the barn.'),
  ('south', 'Clear the drain', 'Harbour', 'Only at low tide.');
