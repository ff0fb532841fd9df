(* A link says that one more heavy name gives a copy of another heavy set, and offers the automorphism.

                  link == the name that is added, the place of the other set, and the images of the generators, as
                          characters and as elements
   carries N l from to == the images are an automorphism, and it maps the names from onto the names to *)
From ExactCG Require Import Prelude Pairing Spectrum Heavy Symmetry Product Digits Words Containers Numbering.

Record link := Link { added : int; target : int; character_images : seq int; element_images : seq int }.

Section Check.
Variable N : numbering.

Definition phases (gs : seq int) (x : int) := map (phase_of N x) gs.

(* The phases of one character and of another, or of its opposite. *)
Definition alike (a b : seq int) :=
  if a == b then true else all2 (fun p q => (p + q) mod points N =? 0)%uint63 a b.

Definition carries (l : link) (from to : seq int) :=
  let: (before, after) := (phases (basis N), phases (element_images l)) in
  let: (a, b) := (map before from, map after to) in
  [&& map after (character_images l) == map before (basis N),
      every (fun p => some (alike p) b) a & every (fun q => some (alike^~ q) a) b].

End Check.

Section Sound.
Variable ms : seq nat.
Hypothesis is_small : small (order ms).
Let N := numbering_of ms.
Let P := characters ms.
Let on (gs : seq int) (x : product ms) := map (phase P x) (map (named ms) gs).

Lemma phasesE gs k : map natural (phases N gs k) = on gs (named ms k).
Proof. by rewrite /on -!map_comp; apply: eq_map => g; apply: phase_ofE. Qed.

Lemma alikeP bs ts h k : alike N (phases N bs h) (phases N ts k) ->
  on ts (named ms k) = on bs (named ms h) \/ on ts (named ms k) = on bs (- named ms h)%R.
Proof.
case/orP=> [/eqP same|opposed]; [by left; rewrite -!phasesE same | right].
elim: bs ts opposed => [|b bs IH] [|t ts] // /andP[/eqb_spec /(congr1 natural) zero /IH rest]; congr cons => //.
move: zero; rewrite natural_mod naturalD !phase_ofE // -/P ?pointsE //; last first.
  move: (phase_lt P (named ms h) (named ms b)) (phase_lt P (named ms k) (named ms t)) is_small.
  by rewrite card_product /small; lia.
move=> zero; apply/eqP; rewrite -[X in X == _]phase_mod -[X in _ == X]phase_mod.
by rewrite -(eqn_modDl (phase P (named ms h) (named ms b))) zero !(phaseC P _ (named ms b)) -phaseD subrr phase0.
Qed.

Theorem carries_sound l from to n level z room weight :
    carries N l from to -> spectrum P n level z -> heaviest z (map (named ms) from) room weight ->
  exists2 z', spectrum P n level z' & heaviest z' (map (named ms) to) room weight.
Proof.
case/and3P=> /eqP /(congr1 (map (map natural))) same /allP into /allP onto.
have [|A [B [keeps image]]] := @basis_preserves _ P _ _ (map (named ms) (character_images l))
  (map (named ms) (element_images l)) (basis_generates is_small).
  have all_phasesE gs ks : map (map natural) (map (phases N gs) ks) = map (on gs) (map (named ms) ks).
    by rewrite -!map_comp; apply/eq_map/phasesE.
  by rewrite !all_phasesE in same.
apply: (carry keeps); apply: (span_image keeps) => _ /mapP[h listed ->].
  have /hasP[_ /mapP[k target_k ->] /alikeP[] /image] := into _ (map_f _ listed).
    by move->; rewrite inE map_f.
  by rewrite -spanN -(preservesN _ keeps) => ->; rewrite inE map_f.
have /hasP[_ /mapP[k source_k ->] /alikeP[] /image <-] := onto _ (map_f _ listed).
  by exists (named ms k); rewrite // inE map_f.
by exists (- named ms k)%R; rewrite // spanN inE map_f.
Qed.

End Sound.
