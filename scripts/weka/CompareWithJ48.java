import java.io.File;
import java.io.FileReader;
import java.util.Locale;
import java.util.stream.IntStream;
import weka.classifiers.trees.J48;
import weka.core.Instances;

/** Reads files of `ionlabel evaluate baseline --export`, trains J48 with its defaults on the same folds, and compares. */
public class CompareWithJ48 {
    private static final double ALLOWED_POINTS = 2;

    public static void main(String[] paths) throws Exception {
        boolean fair = true;
        System.out.println("set,measure,ionlabel_percent,j48_percent");
        for (String path : paths) {
            Instances all;
            try (FileReader reader = new FileReader(path)) {
                all = new Instances(reader);
            }

            int fold = all.attribute("fold").index();
            int signatures = (all.numAttributes() - fold - 1) / 2;
            double[][] truth = new double[signatures][], ours = new double[signatures][], theirs = new double[signatures][];
            for (int s = 0; s < signatures; s++) {
                truth[s] = all.attributeToDoubleArray(fold + 1 + s);
                ours[s] = all.attributeToDoubleArray(fold + 1 + signatures + s);
                theirs[s] = crossValidate(all, fold, fold + 1 + s);
            }

            String set = new File(path).getName().replace(".arff", "");
            fair &= report(set, "all ranges", agreement(truth, ours, 0), agreement(truth, theirs, 0));
            fair &= report(set, "true ranges above 0", agreement(truth, ours, 1), agreement(truth, theirs, 1));
            fair &= report(set, "whole labels", wholeLabels(truth, ours), wholeLabels(truth, theirs));
            System.err.printf(Locale.ROOT, "%s: the two give the same range in %.3f %% of all cases%n", set, agreement(ours, theirs, 0));
        }

        System.exit(fair ? 0 : 1);
    }

    /** The range that J48 gives each row. The features are the attributes before the fold. */
    private static double[] crossValidate(Instances all, int foldColumn, int classColumn) throws Exception {
        double[] predicted = all.attributeToDoubleArray(classColumn);
        if (all.numDistinctValues(classColumn) == 1) {
            return predicted;
        }

        weka.filters.unsupervised.attribute.Remove keep = new weka.filters.unsupervised.attribute.Remove();
        keep.setAttributeIndices("1-" + foldColumn + "," + (classColumn + 1));
        keep.setInvertSelection(true);
        keep.setInputFormat(all);
        Instances data = weka.filters.Filter.useFilter(all, keep);
        data.setClassIndex(foldColumn);

        double[] folds = all.attributeToDoubleArray(foldColumn);
        for (int fold = 0; fold < all.numDistinctValues(foldColumn); fold++) {
            Instances training = new Instances(data, 0);
            for (int row = 0; row < folds.length; row++) {
                if (folds[row] != fold) {
                    training.add(data.instance(row));
                }
            }

            J48 tree = new J48();
            tree.buildClassifier(training);
            for (int row = 0; row < folds.length; row++) {
                if (folds[row] == fold) {
                    predicted[row] = tree.classifyInstance(data.instance(row));
                }
            }
        }

        return predicted;
    }

    /** In percent, over the cases where the reference is at least `least`. */
    private static double agreement(double[][] reference, double[][] given, int least) {
        int same = 0, cases = 0;
        for (int s = 0; s < reference.length; s++) {
            for (int row = 0; row < reference[s].length; row++) {
                if (reference[s][row] >= least) {
                    cases++;
                    same += reference[s][row] == given[s][row] ? 1 : 0;
                }
            }
        }

        return 100.0 * same / cases;
    }

    private static double wholeLabels(double[][] truth, double[][] given) {
        long right = IntStream.range(0, truth[0].length)
            .filter(row -> IntStream.range(0, truth.length).allMatch(s -> truth[s][row] == given[s][row]))
            .count();
        return 100.0 * right / truth[0].length;
    }

    private static boolean report(String set, String measure, double ours, double theirs) {
        System.out.printf(Locale.ROOT, "%s,%s,%.2f,%.2f%n", set, measure, ours, theirs);
        return Math.abs(ours - theirs) <= ALLOWED_POINTS;
    }
}
