(* The lower end: one code reaches the distance low. It is a shape, and a mixture of characters whose weights are
   the squared radii.

                   goal_of low == the least word that is at least the square of low
   check_lower n M low ms code == the code has M points, fits in R^n, and each element moves it by low or more *)
From Coq Require Import QArith Qround Qreals.
From ExactCG Require Import Statement Prelude Pairing Heavy Blocks Product.
From ExactCG Require Import Words Containers Numbering Cosines Mixture.

Definition goal_of (low : Q) : int := of_Z (Qceiling (inject_Z (2 ^ 54) * (low * low))).

(* The goal is tested, so how it was found does not matter. *)
Definition is_goal (low : Q) (goal : int) :=
  ~~ Qle_bool low 0 && Qle_bool (inject_Z (2 ^ 54) * (low * low)) (inject_Z (to_Z goal)).

Definition check_lower (n M : nat) (low : Q) (ms : seq nat) (code : mixture) :=
  let: (N, chords, goal) := (numbering_of ms, table 2 (-2) M, goal_of low) in
  [&& (order ms == M) && small M, is_goal low goal, is_mixture code,
      (sumn [seq cost_of N term.1 | term <- code] <= n)%N
    & every (fun g => goal <=? average N chords code g)%uint63 (names N)].

Lemma is_goal_sound low goal : is_goal low goal -> (0 < Q2R low /\ scale * (Q2R low * Q2R low) <= real goal)%Re.
Proof.
case/andP=> /negP; rewrite /is_true !Qle_bool_iff => /Qnot_le_lt /Qlt_Rlt + /Qle_Rle.
by rewrite !Q2R_mult !Q2R_inject.
Qed.

Local Open Scope ring_scope.

Lemma realises_code ms (code : mixture) : small (order ms) ->
  realises (sumn [seq cost_of (numbering_of ms) term.1 | term <- code])
           (fun g => \sum_(term <- code) share term.2 * cosine (characters ms) (named ms term.1) g).
Proof.
move=> is_small; elim: code => [|[k y] code IH]; first by apply: eq_realises (realises0 _ _) _ => g; rewrite big_nil.
have fits : (cost (named ms k) <= cost_of (numbering_of ms) k)%N.
  by rewrite /cost_of amongE; case: ifP => [/(line_cost is_small)-> //|_]; rewrite /cost cards2; case: eqP.
have first := realises_more fits (realises_character (characters ms) _ (share_ge0 y)).
by apply: eq_realises (realisesD first IH) _ => g; rewrite big_cons.
Qed.

Theorem lower_sound n M low ms code : check_lower n M low ms code = true -> reachable n M (Q2R low).
Proof.
case/and5P=> /andP[/eqP <- is_small] /is_goal_sound[low_gt0 goal_ge] /share_sum total fits /allP far.
rewrite -(card_product ms); apply: realises_reachable (realises_more fits (realises_code code is_small)) _ _ _.
- by under eq_bigr do rewrite cosine0 mulr1.
- exact/lt0r_neq0/RltP.
move=> g /(has_name is_small)[k /far]; rewrite real_le => reaches pair.
have /(table_bounds (order_gt0 ms)) chords : (- (2) <= -2 <= 2)%Re by lra.
have scale_gt0 : 0 < scale by apply/RltP/IZR_lt.
move/RleP: goal_ge => /le_trans /(_ (le_trans reaches (average_le code k is_small chords))).
rewrite (ler_pmul2l scale_gt0) => /le_trans; apply.
rewrite -[X in X - _]total -sumrB -sumrMnl; apply: ler_sum => term _.
rewrite -(even_on_pair (cosineN _ _ g) pair) cosineC /cosine card_product.
by real_lra.
Qed.
