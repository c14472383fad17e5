"""From a job's tiles, by way of compressed blocks kept on disk, to cloud-optimised GeoTIFFs."""
