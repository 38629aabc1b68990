package dev.meshcert.capture.file;

/**
 * Where packets were captured.
 *
 * @param id unique in the file, across its sections
 * @param description kept only if meshcert wrote it
 */
public record CaptureInterface(int id, int linkType, String description) {}
