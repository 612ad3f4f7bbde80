import java.io.File;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.OWLXMLDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/**
 * The OWL API's reasoners as peers: `elk FILE`; HermiT with `classify FILE`, `answers FOLDER`, `hermit STRICT DEFAULTS` or
 * `dip FILE`; and `convert FILE OWL_XML`. No input may have imports.
 */
public class Owl {
    private static final OWLDataFactory FACTORY = OWLManager.getOWLDataFactory();
    private static final PrintWriter OUT = new PrintWriter(System.out);

    public static void main(String[] arguments) throws OWLException {
        if (arguments[0].equals("elk")) {
            classify(load(arguments[1]), new ElkReasonerFactory());
        } else if (arguments[0].equals("classify")) {
            classify(load(arguments[1]), new ReasonerFactory());
        } else if (arguments[0].equals("answers")) {
            for (File file : new File(arguments[1]).listFiles()) {
                answer(file);
            }
        } else if (arguments[0].equals("convert")) {
            load(arguments[1]).saveOntology(new OWLXMLDocumentFormat(), IRI.create(new File(arguments[2])));
        } else if (arguments[0].equals("dip")) {
            rankAnnotated(load(arguments[1]));
        } else {
            rank(load(arguments[1]), load(arguments[2]));
        }
        OUT.flush();
    }

    private static OWLOntology load(String path) throws OWLException {
        return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new FileDocumentSource(new File(path)));
    }

    private static void reportTime(long started) {
        System.err.println("reasoning took " + (System.nanoTime() - started) / 1e9 + " s");
    }

    /** Writes every subsumption between two named classes as N-Triples. */
    private static void classify(OWLOntology ontology, OWLReasonerFactory factory) {
        long started = System.nanoTime();
        OWLReasoner reasoner = factory.createReasoner(ontology);
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        reportTime(started);
        ontology.classesInSignature().filter(below -> !below.isBuiltIn()).forEach(below -> {
            Set<OWLClass> above = new HashSet<>(reasoner.getEquivalentClasses(below).getEntities());
            reasoner.getSuperClasses(below, false).entities().forEach(above::add);
            above.stream().filter(other -> !other.isBuiltIn() && !other.equals(below)).forEach(other ->
                OUT.println(below + " <http://www.w3.org/2000/01/rdf-schema#subClassOf> " + other + " ."));
        });
        reasoner.dispose();
    }

    /** Writes the file's name, and `inconsistent` or each class or individual with each class above it. Nothing if HermiT fails. */
    private static void answer(File file) throws OWLException {
        OWLOntology ontology = load(file.getPath());
        StringBuilder line = new StringBuilder(file.getName());
        try {
            OWLReasoner reasoner = new ReasonerFactory().createReasoner(ontology, new SimpleConfiguration(2000));
            List<OWLClass> classes = ontology.classesInSignature().filter(it -> !it.isBuiltIn()).toList();
            if (!reasoner.isConsistent()) {
                line.append(" inconsistent");
                classes = List.of();
            }
            // Each is asked as a test of its own, since that is the part of HermiT with the fewest shortcuts.
            for (OWLClass above : classes) {
                OWLClassExpression outside = above.getObjectComplementOf();
                if (!reasoner.isSatisfiable(above)) {
                    line.append(" " + above.getIRI() + " " + FACTORY.getOWLNothing().getIRI());
                }
                classes.stream().filter(it -> !reasoner.isSatisfiable(FACTORY.getOWLObjectIntersectionOf(it, outside)))
                    .forEach(it -> line.append(" " + it.getIRI() + " " + above.getIRI()));
                ontology.individualsInSignature()
                    .filter(it -> !reasoner.isSatisfiable(FACTORY.getOWLObjectIntersectionOf(FACTORY.getOWLObjectOneOf(it), outside)))
                    .forEach(it -> line.append(" " + it.getIRI() + " " + above.getIRI()));
            }
            reasoner.dispose();
            OUT.println(line);
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError failure) {
            System.err.println(file.getName() + ": " + failure);
        }
    }

    /** Takes the annotated subclass axioms for the defaults, as in the output of ALCDog. */
    private static void rankAnnotated(OWLOntology ontology) throws OWLException {
        OWLOntology defaults = OWLManager.createOWLOntologyManager().createOntology(
            ontology.axioms(AxiomType.SUBCLASS_OF).filter(OWLAxiom::isAnnotated).map(OWLAxiom.class::cast));
        ontology.remove(defaults.axioms());
        ontology.remove(List.copyOf(ontology.getAxioms(AxiomType.CLASS_ASSERTION)));
        rank(ontology, defaults);
    }

    /** Writes the rank of the subject of every default. The defaults are the subclass axioms of their ontology. */
    private static void rank(OWLOntology strict, OWLOntology defaults) throws OWLException {
        long started = System.nanoTime();
        List<OWLSubClassOfAxiom> finite = new ArrayList<>(defaults.getAxioms(AxiomType.SUBCLASS_OF));
        List<String> lines = new ArrayList<>();
        while (true) {
            List<String> ranked = new ArrayList<>();
            List<OWLSubClassOfAxiom> inPlay = finite;
            for (int level = 0; !inPlay.isEmpty(); level++) {
                List<OWLSubClassOfAxiom> exceptional = exceptional(strict, inPlay);
                if (exceptional.size() == inPlay.size()) {
                    break;
                }
                Set<OWLSubClassOfAxiom> staying = new HashSet<>(exceptional);
                for (OWLSubClassOfAxiom axiom : inPlay) {
                    if (!staying.contains(axiom)) {
                        ranked.add(axiom.getSubClass() + " " + level);
                    }
                }
                inPlay = exceptional;
            }
            if (inPlay.isEmpty()) {
                lines.addAll(ranked);
                break;
            }
            // Defaults of infinite rank are strict knowledge, which may change the other ranks.
            for (OWLSubClassOfAxiom axiom : List.copyOf(inPlay)) {
                strict.add(axiom);
                finite.remove(axiom);
                lines.add(axiom.getSubClass() + " INF");
            }
        }
        reportTime(started);
        lines.forEach(OUT::println);
    }

    private static List<OWLSubClassOfAxiom> exceptional(OWLOntology strict, List<OWLSubClassOfAxiom> defaults)
            throws OWLException {
        OWLClass normal = FACTORY.getOWLClass("urn:peer:Normal");
        OWLOntology level = OWLManager.createOWLOntologyManager().createOntology(strict.axioms());
        for (OWLSubClassOfAxiom axiom : defaults) {
            level.add(FACTORY.getOWLSubClassOfAxiom(
                FACTORY.getOWLObjectIntersectionOf(normal, axiom.getSubClass()), axiom.getSuperClass()));
        }
        OWLReasoner reasoner = new ReasonerFactory().createReasoner(level);
        List<OWLSubClassOfAxiom> exceptional = new ArrayList<>();
        for (OWLSubClassOfAxiom axiom : defaults) {
            if (!reasoner.isSatisfiable(FACTORY.getOWLObjectIntersectionOf(normal, axiom.getSubClass()))) {
                exceptional.add(axiom);
            }
        }
        reasoner.dispose();
        return exceptional;
    }
}
