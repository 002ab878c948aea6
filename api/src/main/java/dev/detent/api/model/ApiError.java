package dev.detent.api.model;

import dev.detent.schemas.Problem;
import java.util.List;

/**
 * The body of every reply that is not a success.
 *
 * @param cause one sentence for a person
 * @param problems the fields at fault, when the input was refused
 */
public record ApiError(int status, String cause, List<Problem> problems) {}
