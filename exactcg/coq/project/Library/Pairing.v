(* The characters of a finite abelian group T. An element x of T also names a character, which turns g by
   phase x g steps of a full turn in #|T|.

                  pairing T == a symmetric, additive phase that tells all characters apart
                   turn M k == the angle 2 pi k / M
   cosine P x g, sine P x g == those of the angle by which x turns g *)
From ExactCG Require Import Prelude.
Local Open Scope ring_scope.

Record pairing (T : finZmodType) := Pairing {
  phase : T -> T -> nat;
  phaseC : forall x g, phase x g = phase g x;
  phaseD : forall x g h, phase x (g + h) = ((phase x g + phase x h) %% #|T|)%N;
  phase_faithful : forall x, (forall g, phase x g = 0%N) -> x = 0
}.

Definition turn (M k : nat) : R := 2 * PI / INR M * INR k.

Lemma turnD M k l : turn M (k + l) = (turn M k + turn M l)%Re.
Proof. by rewrite /turn plus_INR; real_ring. Qed.

Lemma turn_mod M k : (0 < M)%N -> turn M k = (turn M (k %% M) + 2 * INR (k %/ M) * PI)%Re.
Proof.
move=> /ssrnat.ltP /lt_0_INR M_gt0; rewrite {1}(divn_eq k M) /turn plus_INR mult_INR.
by field; lra.
Qed.

Lemma cos_turn_lt1 M k : (0 < k < M)%N -> cos (turn M k) < 1.
Proof.
case/andP=> /ssrnat.ltP /lt_0_INR k_gt0 /ssrnat.ltP /lt_INR k_ltM; have pi_gt0 := PI_RGT_0.
pose t := (INR k / INR M)%Re; have tE : (t * INR M = INR k)%Re by rewrite /t; field; lra.
have -> : turn M k = (2 * (PI * t))%Re by rewrite /turn /t; field; lra.
have t_range : (0 < t < 1)%Re by nra.
have : (0 < sin (PI * t))%Re by apply: sin_gt_0; nra.
by rewrite cos_2a_sin; real_nra.
Qed.

Section Characters.
Variables (T : finZmodType) (P : pairing T).
Implicit Types x y g h : T.

Lemma size_gt0 : (0 < #|T|)%N.
Proof. by apply/card_gt0P; exists 0. Qed.

Lemma phase_mod x g : (phase P x g %% #|T|)%N = phase P x g.
Proof. by rewrite -[g]addr0 phaseD modn_mod. Qed.

Lemma phase_lt x g : (phase P x g < #|T|)%N.
Proof. by rewrite -phase_mod ltn_mod size_gt0. Qed.

Lemma phase_cancel x g h : ((phase P x g + phase P x h) %% #|T| == 0)%N = (phase P x g == phase P x (- h)).
Proof.
have zero : phase P x 0 = 0%N.
  apply/eqP; rewrite -phase_mod -[X in _ == X](mod0n #|T|) -(eqn_modDl (phase P x 0)).
  by rewrite -phaseD addr0 addn0 phase_mod.
by rewrite -zero -(addNr h) phaseD eqn_modDr !phase_mod.
Qed.

Lemma phase0 x : phase P x 0 = 0%N.
Proof. by apply/eqP; rewrite -{1}(addr0 0) phaseD phase_cancel oppr0. Qed.

Lemma phase_inj x y : phase P x =1 phase P y -> x = y.
Proof.
move=> same; apply/subr0_eq/(@phase_faithful _ P) => g.
by rewrite phaseC phaseD phaseC same phaseC -phaseD subrr phase0.
Qed.

Definition cosine x g : R := cos (turn #|T| (phase P x g)).
Definition sine x g : R := sin (turn #|T| (phase P x g)).

Lemma cosineC x g : cosine x g = cosine g x.
Proof. by rewrite /cosine phaseC. Qed.

Lemma sineC x g : sine x g = sine g x.
Proof. by rewrite /sine phaseC. Qed.

Lemma cosine0 x : cosine x 0 = 1.
Proof. by rewrite /cosine phase0 /turn Rmult_0_r cos_0. Qed.

Lemma cosineD x g h : cosine x (g + h) = cosine x g * cosine x h - sine x g * sine x h.
Proof. by rewrite -[RHS]cosD -turnD [in RHS](turn_mod _ size_gt0) cos_period -phaseD. Qed.

Lemma sineD x g h : sine x (g + h) = sine x g * cosine x h + cosine x g * sine x h.
Proof. by rewrite -[RHS]sinD -turnD [in RHS](turn_mod _ size_gt0) sin_period -phaseD. Qed.

Lemma pythagoras x g : sine x g ^+ 2 + cosine x g ^+ 2 = 1.
Proof. exact: sin2_cos2. Qed.

Lemma turn_back x g : cosine x (- g) = cosine x g /\ sine x (- g) = - sine x g.
Proof.
have : (cosine x (- g) - cosine x g) ^+ 2 + (sine x (- g) + sine x g) ^+ 2 = 0.
  by move: (cosineD x g (- g)) (pythagoras x g) (pythagoras x (- g)); rewrite subrr cosine0; real_lra.
by move/eqP; rewrite paddr_eq0 ?sqr_ge0 // !sqrf_eq0 subr_eq0 addr_eq0 => /andP[/eqP-> /eqP->].
Qed.

Lemma cosineN x g : cosine x (- g) = cosine x g.
Proof. by case: (turn_back x g). Qed.

Lemma sineN x g : sine x (- g) = - sine x g.
Proof. by case: (turn_back x g). Qed.

Lemma cosineNl x g : cosine (- x) g = cosine x g.
Proof. by rewrite cosineC cosineN cosineC. Qed.

Lemma sum_odd (f : T -> R) : (forall g, f (- g) = - f g) -> \sum_g f g = 0.
Proof.
move=> odd_f; apply/eqP; rewrite -eqNr -sumrN [X in _ == X](reindex_inj oppr_inj) /=.
by apply/eqP/eq_bigr => g _; rewrite odd_f.
Qed.

Lemma sum_sine x : \sum_g sine x g = 0.
Proof. exact/sum_odd/sineN. Qed.

(* Orthogonality: a shift by h multiplies the sum by cosine x h, which is not always 1. *)
Lemma sum_cosine x : \sum_g cosine x g = if x == 0 then #|T|%:R else 0.
Proof.
have [->|x_neq0] := eqVneq x 0.
  by under eq_bigr do rewrite cosineC cosine0; rewrite sumr_const.
have [h moved|fixed] := pickP (fun h => 0 < phase P x h)%N; last first.
  by case/eqP: x_neq0; apply: (@phase_faithful _ P) => g; move: (fixed g); lia.
have : cosine x h < 1 by apply: cos_turn_lt1; rewrite moved phase_lt.
have : \sum_g cosine x g = (\sum_g cosine x g) * cosine x h.
  rewrite [LHS](reindex_inj (addIr h)) /=; under eq_bigr do rewrite cosineD.
  by rewrite sumrB -!mulr_suml sum_sine mul0r subr0.
by move: (\sum_g _) => sum; real_nra.
Qed.

End Characters.
