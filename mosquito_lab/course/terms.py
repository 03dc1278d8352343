"""The words that several lessons and tools share, in plain language."""

from ..core.language import phrase

TERMS = {
    phrase("Adult"): phrase("A mosquito that has left the water and can fly."),
    phrase("Anopheles"): phrase("The group of mosquitoes that pass on human malaria. It has many species."),
    phrase("Arm"): phrase("The chambers, cages or villages of an experiment that get the same treatment."),
    phrase("Assumed"): phrase(
        "A value that we chose because no measurement was to hand. Try others before you trust a result."
    ),
    phrase("Average"): phrase(
        "The total of some values, divided by how many values there are. It is also called the mean."
    ),
    phrase("Bayesian fit"): phrase(
        "A fit that starts from a prior, weighs it against the data, and returns a posterior."
    ),
    phrase("Blood meal"): phrase("The blood that a female mosquito takes in one feed. She needs it to make eggs."),
    phrase("Borrowed"): phrase(
        "A value from another species, place or study, or one that we derived from a published figure."
    ),
    phrase("Breeding site"): phrase("Water in which mosquitoes lay eggs and their young grow."),
    phrase("Censored"): phrase(
        "Still alive when watching stopped. We know that it lived at least that long, and no more."
    ),
    phrase("Chi-square (χ²)"): phrase(
        "A score for how far counts lie from a curve. Chance alone gives about as much as its df."
    ),
    phrase("Control"): phrase("The untreated site, cage or batch, against which a treated one is compared."),
    phrase("Converged"): phrase("The sampler has run long enough that running it longer would not change the answer."),
    phrase("Correlation"): phrase(
        "How closely two quantities rise together, from −1 to 1. At 0 there is no straight-line link."
    ),
    phrase("Coverage"): phrase("The share of people, houses or breeding sites that a tool reaches."),
    phrase("Degrees of freedom (df)"): phrase(
        "The number of counts, less the number of values that were estimated from them."
    ),
    phrase("DIC, WAIC, AIC"): phrase("Scores for rival models: misfit plus a penalty for complexity. Lower is better."),
    phrase("Discriminating dose"): phrase(
        "One dose that should kill every susceptible insect. Survivors point to resistance."
    ),
    phrase("Dose"): phrase("The amount of an insecticide or a drug that is given."),
    phrase("Effective draws"): phrase(
        "How many independent samples a Bayesian fit is worth. Several hundred are enough."
    ),
    phrase("Efficacy"): phrase("The share by which a tool cuts the insects, compared with no tool."),
    phrase("EIR"): phrase("The entomological inoculation rate: the infectious bites that one person gets in a year."),
    phrase("Emergence"): phrase("New adults leaving the water."),
    phrase("Estimate"): phrase("The best guess at a true value, worked out from data."),
    phrase("Exposure"): phrase(
        "The bites that a person gets. In a test, it is an insect's contact with an insecticide."
    ),
    phrase("Fecundity"): phrase("The eggs, or offspring, that a female produces."),
    phrase("Feeding cycle"): phrase("The days from one blood meal to the next: find a host, feed, rest and lay eggs."),
    phrase("Fit"): phrase("To change a model's parameters until its results are close to the data."),
    phrase("Half-life"): phrase("The time in which an amount falls to half. The mean lifetime is 1.44 times as long."),
    phrase("Heterogeneity"): phrase(
        "More scatter between batches than chance alone would give. It widens the intervals."
    ),
    phrase("Host"): phrase("A person or an animal that a mosquito bites."),
    phrase("Human blood index"): phrase("The share of a mosquito population's blood meals that come from people."),
    phrase("Incubation period"): phrase(
        "The days that the parasite needs inside a mosquito before her bite can infect."
    ),
    phrase("Indoor residual spraying"): phrase(
        "Coating the inside walls of houses with an insecticide that lasts for months."
    ),
    phrase("Infected"): phrase(
        "Carrying the parasite. An infected mosquito cannot pass it on until she is infectious."
    ),
    phrase("Infectious"): phrase(
        "Able to pass on a disease. A mosquito is infectious once the parasites have reached her saliva."
    ),
    phrase("Insecticide"): phrase("A chemical that kills insects."),
    phrase("Interval (95%)"): phrase(
        "The range of values that agree with the data. A wide one means that the data say little."
    ),
    phrase("Larva (larvae)"): phrase("A young mosquito that hatches from an egg. It lives and feeds in water."),
    phrase("Larvicide"): phrase("Something put in breeding water to kill larvae before they become adults."),
    phrase("Life cycle"): phrase("The stages of a mosquito's life: egg, larva, pupa and adult."),
    phrase("Likelihood"): phrase(
        "How probable the data would be if a model's settings were true. A fit looks for the highest."
    ),
    phrase("Log scale"): phrase("A scale on which equal steps multiply, as in 1, 10, 100."),
    phrase("Logit, probit"): phrase(
        "Two similar ways to stretch a share, so that an S-shaped curve becomes a straight line."
    ),
    phrase("Malaria"): phrase(
        "A disease caused by a parasite. Female Anopheles mosquitoes carry it from one person to another."
    ),
    phrase("Margin"): phrase("How far the true value may be from an estimate, above or below it."),
    phrase("Median"): phrase("The middle value: half lie below it, and half above."),
    phrase("Misfit"): phrase("How much worse your curve explains the data than the best curve does. Zero is the best."),
    phrase("Model"): phrase(
        "A simple description of something real, written as rules or equations. It shows what follows if the rules "
        "are true."
    ),
    phrase("Mortality"): phrase("The share of insects that die."),
    phrase("Net"): phrase("A fine cloth that hangs over a bed to stop bites. Most nets also carry an insecticide."),
    phrase("p value"): phrase(
        "How often chance alone would give a gap as large as the one seen. Below 0.05 is usually taken as real."
    ),
    phrase("Parameter"): phrase("A number that a model needs, such as a death rate. Each control sets one."),
    phrase("Parasite"): phrase(
        "A living thing that lives inside another and harms it. The malaria parasite lives in people and in mosquitoes."
    ),
    phrase("Pin"): phrase("A scenario that you keep on the plot, to compare with the next one."),
    phrase("Population"): phrase("All the mosquitoes of one species in one place."),
    phrase("Posterior"): phrase("What a Bayesian fit believes about a parameter after seeing the data."),
    phrase("Prior"): phrase("What a Bayesian fit believes about a parameter before seeing the data."),
    phrase("Probability"): phrase("The chance that something happens, from 0% (never) to 100% (always)."),
    phrase("Published"): phrase(
        "A value taken from a paper, for the same use. The help beside the control names the source."
    ),
    phrase("Pupa (pupae)"): phrase("The stage between larva and adult. A pupa lives in water and does not feed."),
    phrase("Rate"): phrase(
        "How fast something happens, per day. Unlike a probability it can exceed 1. A rate of 0.1 a day means an "
        "average wait of 10 days."
    ),
    phrase("Repellent"): phrase("Something that keeps mosquitoes away but does not kill them."),
    phrase("Replicate"): phrase(
        "A repeat of the same treatment in another batch, cage or chamber. It shows how much chance matters."
    ),
    phrase("Reproduction number"): phrase(
        "The adult daughters that one female leaves when larvae are not crowded. Below 1, the population dies out."
    ),
    phrase("Residual"): phrase(
        "Of a fit: the gap between a count and the curve. Of a spray: still active on the wall."
    ),
    phrase("Resistance"): phrase("An inherited ability of insects to survive a dose that used to kill them."),
    phrase("Sample"): phrase("The few insects that are caught or tested, to learn about all the others."),
    phrase("Sampler"): phrase(
        "The part of a Bayesian fit that tries many settings, and keeps each as often as it is believable."
    ),
    phrase("Scenario"): phrase("One choice of all the settings of a model."),
    phrase("Seed"): phrase("A number that fixes a simulation's luck. The same seed gives the same run."),
    phrase("Share"): phrase("A part of a whole. If 20 of 100 mosquitoes die, the share that dies is 20%, or 0.2."),
    phrase("Simulated data"): phrase(
        "Counts that a model made up, with chance added. They are for practice, and are not evidence."
    ),
    phrase("Sobol index"): phrase("The share of a result's uncertainty that is due to one parameter."),
    phrase("Species"): phrase(
        "One kind of living thing. Different species of mosquito bite at different times and places."
    ),
    phrase("Sporozoite rate"): phrase("The share of biting mosquitoes that are infectious."),
    phrase("Standard deviation (sd)"): phrase("The usual distance of values from their mean."),
    phrase("Standard error (SE)"): phrase("The usual distance of an estimate from the truth."),
    phrase("Survival"): phrase("The share of insects that stay alive for a given time, such as one day."),
    phrase("Susceptible"): phrase("Killed by the usual dose of an insecticide. It is the opposite of resistant."),
    phrase("Transmission"): phrase(
        "The passing of a disease from one person to another. For malaria, we measure it by counting infectious bites."
    ),
    phrase("Uncertainty"): phrase("How much we do not know about a value. More data usually make it smaller."),
    phrase("Vector"): phrase("An insect that carries a disease from one person to another."),
}
