"""`purna serve`: the web server, a worker and a broker, started and stopped as one."""
