#pragma once

// Tail probabilities and critical values. Each gives kMissing for an argument outside its domain.
// Infinite degrees of freedom give the large-sample limit.
namespace kinscope {

double normalCdf(double z);
double normalQuantile(double probability);

// The two-sided p-value of t, and the c with P(|t| <= c) = level.
double tPValue(double t, double degrees);
double tCritical(double level, double degrees);

// The upper tail of F, and the c with P(F <= c) = level.
double fPValue(double f, double numerator, double denominator);
double fCritical(double level, double numerator, double denominator);

double chiSquaredPValue(double statistic, double degrees);

}  // namespace kinscope
