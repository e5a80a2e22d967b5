package io.dualgap.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.dualgap.methods.Internal;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What programs and scripts can rely on, one fact a line. Run it on a release's classes to record that release. */
final class PublicSurface {
    private PublicSurface() {}

    public static void main(String[] arguments) {
        facts().forEach(System.out::println);
    }

    static SortedSet<String> facts() {
        Stream<Class<?>> types = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.dualgap").stream()
                        .filter(type -> !type.getPackage().isAnnotatedWith(Internal.class))
                        .map(JavaClass::reflect);
        return Stream.concat(
                        types.filter(PublicSurface::isPromised).flatMap(PublicSurface::factsOf),
                        factsOf(Main.commandLine()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static boolean isPromised(Class<?> type) {
        return isPromised(type, type.getModifiers())
                && (type.getEnclosingClass() == null || isPromised(type.getEnclosingClass()));
    }

    private static boolean isPromised(AnnotatedElement element, int modifiers) {
        return (modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                && !element.isAnnotationPresent(Internal.class);
    }

    private static Stream<String> factsOf(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.<Class<?>>iterate(type, each -> each.getSuperclass() != null, Class::getSuperclass)
                                .map(Class::getGenericSuperclass),
                        Arrays.stream(type.getGenericInterfaces()))
                .map(Type::getTypeName)
                .map(name -> "is a " + name);
        Stream<String> members = Stream.of(
                        members(type.getDeclaredConstructors(), Constructor::toGenericString),
                        members(type.getDeclaredMethods(), Method::toGenericString),
                        members(type.getDeclaredFields(), Field::toGenericString))
                .flatMap(Function.identity());
        // One more abstract method would break every implementation, so they are one fact.
        Stream<String> demands = Stream.of(type)
                .filter(Class::isInterface)
                .map(each -> "demands "
                        + Arrays.stream(each.getMethods())
                                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                                .map(Method::getName)
                                .sorted()
                                .toList());
        return Stream.of(Stream.of(Modifier.toString(type.getModifiers())), supertypes, members, demands)
                .flatMap(Function.identity())
                .map(fact -> type.getName() + ": " + fact.replace(type.getName() + ".", ""));
    }

    private static <M extends Member & AnnotatedElement> Stream<String> members(
            M[] declared, Function<M, String> signature) {
        return Arrays.stream(declared)
                .filter(member -> !member.isSynthetic() && isPromised(member, member.getModifiers()))
                .map(signature);
    }

    private static Stream<String> factsOf(CommandLine command) {
        CommandLine.Model.CommandSpec spec = command.getCommandSpec();
        Stream<String> options = spec.options().stream()
                .flatMap(option -> Arrays.stream(option.names())
                        .map(name ->
                                name + " takes " + option.arity() + (option.isMultiValue() ? ", repeatedly" : "")));
        return Stream.concat(
                Stream.concat(Stream.of("exists"), options).map(fact -> spec.qualifiedName() + ": " + fact),
                command.getSubcommands().values().stream().flatMap(PublicSurface::factsOf));
    }
}
