package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.Links;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The names that the space gives formulas, unless the user has taken them. */
public final class SpaceNames {
  private final Set<String> linkColumns = new LinkedHashSet<>();
  private final Map<String, ConfigNode> quoted = new LinkedHashMap<>();
  private Map<String, Expression> coordinates = Map.of();
  private boolean measured;

  /** {@code real} coordinates are from a file, and the others a lattice's columns and rows. */
  public void haveCoordinates(boolean real, boolean geographic) {
    measured = real;
    coordinates =
        geographic
            ? Map.of(
                "x",
                Expression.Place.X,
                "y",
                Expression.Place.Y,
                "longitude",
                Expression.Place.X,
                "latitude",
                Expression.Place.Y)
            : Map.of("x", Expression.Place.X, "y", Expression.Place.Y);
  }

  public void haveLinkColumns(Collection<String> names) {
    linkColumns.addAll(names);
  }

  /** An x beside a species X is more likely a slip, unless it can only be a coordinate. */
  Optional<Expression> meaning(String name, Sees sees, Collection<String> own) {
    if (coordinates.containsKey(name)
        && ((measured && sees.place) || own.stream().noneMatch(name::equalsIgnoreCase))) {
      return Optional.of(coordinates.get(name));
    }
    return linkColumns.contains(name)
        ? Optional.of(new Expression.LinkValue(name))
        : Optional.empty();
  }

  /** Why a name that a space may give is unknown, or nothing. */
  public String advice(String name) {
    if (name.equals(Links.DISTANCE)) {
      return "; links have a distance if space.table has coordinates, the edges a column distance, or space.matrix-holds = distance";
    }
    return name.equals("name")
        ? "; compare a patch's name with a text in quotes, as in name == 'Skye'"
        : "";
  }

  public Set<String> linkColumns() {
    return linkColumns;
  }

  Expression named(String name, ConfigNode at) {
    quoted.putIfAbsent(name, at);
    return new Expression.Named(name);
  }

  /** Refuses the quoted names that no patch has. */
  public void checkQuoted(Space space, Landscape landscape) {
    quoted.forEach(
        (name, at) -> {
          if (IntStream.range(0, space.patches())
              .noneMatch(patch -> landscape.isNamed(space, patch, name))) {
            at.reject(
                NameSuggestions.unknown(
                    "patch",
                    name,
                    landscape.labels().isEmpty() ? space.names() : landscape.labels()));
          }
        });
  }
}
