package io.farside.formats;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The formats in which a result can be written. */
public enum OutputFormat {
    CSV("csv", "text/csv; charset=utf-8"),
    NPY("npy", "application/octet-stream"),
    NETCDF("nc", "application/x-netcdf"),
    GEOTIFF("tif", "image/tiff"),
    ESRI_ASCII("asc", "text/plain; charset=us-ascii");

    private final String extension;
    private final String mediaType;

    OutputFormat(String extension, String mediaType) {
        this.extension = extension;
        this.mediaType = mediaType;
    }

    /** The format that a file's extension asks for, in any letter case. */
    public static Optional<OutputFormat> ofFileName(String name) {
        String usual = name.toLowerCase(Locale.ROOT).replaceFirst("\\.tiff$", ".tif");
        return Arrays.stream(values())
                .filter(format -> usual.endsWith("." + format.extension))
                .findFirst();
    }

    /** Without the dot. */
    public String extension() {
        return extension;
    }

    public String mediaType() {
        return mediaType;
    }
}
