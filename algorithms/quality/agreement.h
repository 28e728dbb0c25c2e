// How well clusters agree with known classes.

#ifndef WEFT_ALGORITHMS_QUALITY_AGREEMENT_H_
#define WEFT_ALGORITHMS_QUALITY_AGREEMENT_H_

#include "io/labels/contingency.h"

namespace weft {

// Vertices in no cluster never count as right. For NMI and the Rand indices
// they are one more group.
struct Agreement {
  double
      accuracy;  // Under the best one-to-one matching of clusters to classes.
  double f1;     // The mean over the classes, under the same matching.
  double nmi;    // Normalised by the mean of the two entropies.
  double ari;
  double rand;
};

// Each vertex of `table` has one cluster and one class.
Agreement MeasureAgreement(const Contingency& table);

// The mean over the classes of the best Jaccard coefficient with any cluster
// (Neumann 2018). Clusters and classes may overlap, and -1 is neither.
double JaccardQuality(const Contingency& table);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_QUALITY_AGREEMENT_H_
